package io.skytile.solvers.internal.calibrate;

import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.ops.calibrate.Calibrate;
import io.skytile.solvers.internal.ops.calibrate.Exposure;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.ops.calibrate.MasterFrame;
import io.skytile.solvers.internal.ops.calibrate.Readout;
import io.skytile.solvers.internal.run.Outcome;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Words a calibration's plan. The chips of a mosaic share their lines. */
final class PlanWords {
  private PlanWords() {}

  static Outcome of(
      SortedFrames frames,
      MasterPlan plan,
      List<SortedFrames.Science> science,
      Calibrate operation) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (FrameKind kind : FrameKind.values()) {
      counts.put(
          kind.word(),
          kind == FrameKind.SCIENCE ? frames.science().size() : frames.files(kind).size());
    }
    Set<String> lines = new LinkedHashSet<>();
    lines.add(
        counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", ", "Found ", " frames")));
    for (MasterFrame master : plan.masters().all()) {
      if (!master.isNew()) {
        lines.add(line(master.use().words(), "saved", master.use().readout()));
      }
    }
    for (MasterPlan.Planned planned : plan.planned()) {
      MasterFrame.Use use = planned.master().use();
      lines.add(
          line(use.words(), Listing.counted(planned.members().size(), "frame"), use.readout()));
    }
    Map<List<String>, Integer> groups = new LinkedHashMap<>();
    for (SortedFrames.Science file : science) {
      Exposure first = file.chips().get(0);
      String chips = file.chips().size() == 1 ? "" : file.chips().size() + " chips, the first ";
      String filter =
          operation.masters().of(FrameKind.FLAT, first.readout()).isEmpty()
              ? ""
              : " " + first.filter();
      groups.merge(
          List.of("science" + filter, chips + first.readout().geometry()), 1, Integer::sum);
    }
    groups.forEach(
        (group, count) ->
            lines.add(line(group.get(0), Listing.counted(count, "frame"), group.get(1))));
    return new Outcome(
        String.join("\n", lines), List.copyOf(frames.notes()), List.of(), Map.of("found", counts));
  }

  private static String line(String what, String source, Readout readout) {
    return line(what, source, readout.geometry());
  }

  private static String line(String what, String source, String geometry) {
    return "  %-14s %-10s %s".formatted(what, source, geometry);
  }
}
