package io.skytile.solvers.internal.pipe;

import io.skytile.solvers.internal.Listing;
import io.skytile.tiling.internal.placement.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Tells how a pipeline will go over its pixels. */
final class Explanation {
  private Explanation() {}

  /** Takes the position of the first stage that has work to do, and that stage. */
  static String of(List<Stage> stages, int first, Stage.Prepared planned) {
    List<String> lines = new ArrayList<>();
    for (int position = 0; position < stages.size(); position++) {
      Stage stage = stages.get(position);
      String steps = stage.steps().stream().map(Step::name).collect(Collectors.joining(", "));
      lines.add("Pass " + (position + 1) + ": " + steps);
      if (position < first) {
        lines.add("  An earlier run has finished it.");
        continue;
      }
      if (position == first) {
        Workload work = planned.run().workload();
        lines.add(
            String.format(
                Locale.ROOT,
                "  Reads %.1f MB in %s.",
                work.bytes() / 1e6,
                Listing.counted(work.splits().size(), "task")));
      } else {
        lines.add("  Reads what pass " + position + " wrote.");
      }
      if (stage.steps().size() > 1) {
        lines.add("  Takes each frame through these steps at once, and computes each step once.");
      }
      for (Step step : stage.steps()) {
        step.output()
            .ifPresent(output -> lines.add("  Writes " + output + " in " + step.name() + "."));
      }
      if (stage.last().output().isEmpty() && position < stages.size() - 1) {
        lines.add(
            "  Writes a hidden copy for "
                + stages.get(position + 1).steps().get(0).name()
                + ", and removes it at the end.");
      }
    }
    return String.join("\n", lines);
  }
}
