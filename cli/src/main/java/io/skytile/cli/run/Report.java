package io.skytile.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.report.QualityList;
import io.skytile.cli.report.ReportPage;
import io.skytile.solvers.internal.run.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The file of --report: JSON, or a page. The keys are public: add to them, never rename one. */
public final class Report {
  private Report() {}

  /** Fails now rather than after the work. */
  static void checkTarget(Path target, boolean overwrite) throws IOException {
    Path folder = target.toAbsolutePath().getParent();
    String problem = null;
    if (!(endsIn(target, ".json") || isPage(target)) || Files.isDirectory(target)) {
      problem = "a report is a JSON file or a page. Give a name that ends in .json or .html.";
    } else if (Files.exists(target) && !overwrite) {
      problem = "it exists. Add --overwrite to replace it.";
    } else if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder)) {
      problem = "its folder is missing or read-only. Choose another.";
    }
    if (problem != null) {
      throw new IOException("Cannot write " + target + ": " + problem);
    }
  }

  static boolean isPage(Path target) {
    return endsIn(target, ".html") || endsIn(target, ".htm");
  }

  private static boolean endsIn(Path target, String extension) {
    return target.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  public static double secondsSince(long startNanos) {
    return Math.round((System.nanoTime() - startNanos) / 1e6) / 1000.0;
  }

  static Map<String, Object> figures(
      Session session, long startNanos, RunMetrics metrics, Outcome outcome) {
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("command", session.commandLine());
    report.put("seconds", secondsSince(startNanos));
    if (!outcome.frames().isEmpty()) {
      report.put(QualityList.KEY, QualityList.of(outcome.frames()));
    }
    report.put("tasks", metrics.tasks());
    report.put("nodeLocalTasks", metrics.nodeLocalTasks());
    report.put("bytesRead", metrics.bytesRead());
    report.put("remoteBytesRead", metrics.remoteBytesRead());
    report.put("shuffleBytes", metrics.shuffleBytes());
    report.put("engine", metrics.engine());
    report.put("kernels", metrics.kernels());
    report.put(
        "skipped",
        outcome.skipped().stream()
            .map(skip -> new TreeMap<>(Map.of("file", skip.file(), "cause", skip.cause())))
            .toList());
    report.put("warnings", outcome.warnings());
    report.putAll(new TreeMap<>(outcome.figures()));
    return report;
  }

  static void write(Path target, Map<String, Object> report) throws IOException {
    Path staged = target.resolveSibling("." + target.getFileName() + ".tmp");
    String text =
        isPage(target)
            ? ReportPage.of(report)
            : new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(report) + "\n";
    Files.write(staged, text.getBytes(UTF_8));
    Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
  }
}
