package io.skytile.solvers.internal.align;

import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.solvers.internal.ops.align.Solution;
import io.skytile.solvers.internal.run.Outcome;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Words what the ledger knows of each aligned image. */
public final class AlignReport {
  private AlignReport() {}

  /** An outcome with the key {@code aligned}, the ranges of stars and residuals, and all doubts. */
  public static Outcome addTo(Outcome outcome, ImageResults results) {
    List<Map<String, Object>> rows = new ArrayList<>();
    List<Solution> all = new ArrayList<>();
    List<String> doubts = new ArrayList<>();
    for (int input = 0; input < results.ledger().inputs(); input++) {
      String file = results.sources().get(input);
      for (String line : results.ledger().result(input).orElse(InputResult.NOTHING).details()) {
        Solution.ofFinding(line)
            .ifPresent(
                found -> {
                  String name = file + (found.getKey() == 0 ? "" : "[" + found.getKey() + "]");
                  all.add(found.getValue());
                  rows.add(row(file, found.getKey(), found.getValue()));
                  found.getValue().doubts().forEach(doubt -> doubts.add(name + ": " + doubt));
                });
      }
    }
    String stars = range("%.0f", all.stream().mapToDouble(Solution::stars));
    String residuals = range("%.3f", all.stream().mapToDouble(Solution::residual));
    return outcome
        .with(
            ", fitted to " + stars + " stars with " + residuals + " pixel rms",
            Map.of("aligned", rows))
        .withEarlierWarnings(doubts);
  }

  private static Map<String, Object> row(String file, int hdu, Solution solution) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("file", file);
    row.put("hdu", hdu);
    row.put("detected", solution.detected());
    row.put("stars", solution.stars());
    row.put("residual", solution.residual());
    if (Double.isFinite(solution.fluxScale())) {
      row.put("fluxScale", solution.fluxScale());
    }
    if (Double.isFinite(solution.zeroPoint())) {
      row.put("zeroPoint", solution.zeroPoint());
    }
    return row;
  }

  private static String range(String format, DoubleStream values) {
    DoubleSummaryStatistics all = values.summaryStatistics();
    return DoubleStream.of(all.getMin(), all.getMax())
        .mapToObj(value -> String.format(Locale.ROOT, format, value))
        .distinct()
        .collect(Collectors.joining(" to "));
  }
}
