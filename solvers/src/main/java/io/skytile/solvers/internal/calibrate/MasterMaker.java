package io.skytile.solvers.internal.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.ops.calibrate.CombineFrames;
import io.skytile.solvers.internal.ops.calibrate.Exposure;
import io.skytile.solvers.internal.ops.calibrate.FinishMaster;
import io.skytile.solvers.internal.ops.calibrate.FlatLevel;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.ops.calibrate.Ingredient;
import io.skytile.solvers.internal.ops.calibrate.MasterFrame;
import io.skytile.solvers.internal.ops.calibrate.Readout;
import io.skytile.solvers.internal.ops.stack.Method;
import io.skytile.solvers.internal.run.Attempt;
import io.skytile.solvers.internal.run.Recipe;
import io.skytile.solvers.internal.run.Regions;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.SideBySide;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.Region;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Makes the planned masters on an engine: all biases, then all darks, then all flats. */
final class MasterMaker {
  /** What one task reads of all its frames together. */
  private static final long TASK_BYTES = 64 << 20;

  /** Less than this of each frame would not repay opening it. */
  private static final long LEAST_FRAME_BYTES = 1 << 20;

  /** A flat whose level a task measures. */
  private record Flat(Recipe recipe, Ingredient ingredient) implements Serializable {}

  private final Run run;
  private final TaskEngine engine;
  private final Method method;
  private final String origin;
  private final @Nullable TileSize tile;
  private final Path scratch;
  private final Map<String, Integer> frameCounts = new ConcurrentSkipListMap<>();
  private final Set<BadInputException> spoiledFlats =
      new ConcurrentSkipListSet<>(
          Comparator.comparing(BadInputException::file).thenComparing(BadInputException::reason));

  MasterMaker(
      Run run,
      TaskEngine engine,
      Method method,
      String origin,
      @Nullable TileSize tile,
      Path scratch) {
    this.run = run;
    this.engine = engine;
    this.method = method;
    this.origin = origin;
    this.tile = tile;
    this.scratch = scratch;
  }

  /** A master of which no frame can be used gets no file. */
  void make(List<MasterPlan.Planned> masters) throws IOException {
    for (FrameKind kind : FrameKind.values()) {
      SideBySide.forEach(
          masters.stream().filter(each -> each.master().use().kind() == kind).toList(),
          Math.max(2, engine.parallelism()),
          this::make);
    }
  }

  /** The masters that were made, by name, each with the number of its frames. */
  Map<String, Integer> frameCounts() {
    return frameCounts;
  }

  /** The flats that were left out as saturated or dark. */
  List<BadInputException> spoiledFlats() {
    return List.copyOf(spoiledFlats);
  }

  private void make(MasterPlan.Planned planned) throws IOException {
    List<MasterPlan.Member> members = new ArrayList<>(planned.members());
    if (planned.master().use().kind() == FrameKind.FLAT) {
      members = levelled(members);
    }
    while (!members.isEmpty()) {
      try {
        write(planned, members);
        frameCounts.put(planned.name(), members.size());
        return;
      } catch (BadInputException bad) {
        if (!members.removeIf(member -> member.ingredient().frame().file().equals(bad.file()))) {
          throw bad;
        }
        leaveOut(bad);
      }
    }
  }

  private synchronized void leaveOut(BadInputException fault) throws BadInputException {
    run.leaveOut(fault);
  }

  /** The flats that are neither saturated nor dark, each divided by its median. */
  private List<MasterPlan.Member> levelled(List<MasterPlan.Member> flats) throws IOException {
    List<Placed<Flat>> tasks =
        flats.stream()
            .map(
                flat ->
                    new Placed<>(
                        new Flat(flat.chip().recipe(), flat.ingredient()),
                        flat.chip().footprint(0, 1)))
            .toList();
    List<Attempt<FlatLevel>> attempts = engine.collect(tasks, MasterMaker::measure);
    List<FlatLevel> levels =
        attempts.stream().map(Attempt::result).filter(Objects::nonNull).toList();
    List<MasterPlan.Member> good = new ArrayList<>();
    for (int i = 0; i < flats.size(); i++) {
      MasterPlan.Member flat = flats.get(i);
      Exposure frame = flat.ingredient().frame();
      FlatLevel level = attempts.get(i).result();
      if (level == null) {
        leaveOut(Objects.requireNonNull(attempts.get(i).fault()));
        continue;
      }
      String chip =
          frame.readout().chip().isEmpty() ? "" : " (chip " + frame.readout().chip() + ")";
      level
          .flaw(frame, levels)
          .ifPresentOrElse(
              flaw -> spoiledFlats.add(frame.refusal(flaw + chip, "Give other flats.")),
              () ->
                  good.add(
                      new MasterPlan.Member(
                          flat.chip(), flat.ingredient().dividedBy(level.median()))));
    }
    return good;
  }

  private static Attempt<FlatLevel> measure(Flat flat, TaskScope scope) throws IOException {
    return Attempt.of(
        0,
        scope,
        files ->
            FlatLevel.of(flat.ingredient(), flat.recipe().open(files), Recipe.storedImages(files)));
  }

  private void write(MasterPlan.Planned planned, List<MasterPlan.Member> members)
      throws IOException {
    MasterFrame.Use use = planned.master().use();
    Path file = new Path(planned.master().path());
    Path combined = use.kind() == FrameKind.BIAS ? file : Locations.child(scratch, planned.name());
    List<Recipe> frames = members.stream().map(member -> member.chip().recipe()).toList();
    List<Ingredient> ingredients = members.stream().map(MasterPlan.Member::ingredient).toList();
    try (OpenFiles files = new OpenFiles(run.conf())) {
      Regions.cut(0, frames, files, regions(use.readout(), members), engine)
          .then(new CombineFrames(use, ingredients, method, origin))
          .save(combined, scratch, tile);
      if (use.kind() != FrameKind.BIAS) {
        double seconds =
            ingredients.stream().mapToDouble(each -> each.frame().seconds()).max().orElse(1);
        Regions.cut(0, List.of(new Recipe.Stored(combined.toString(), 0)), files, List.of(), engine)
            .then(new FinishMaster(use.kind(), seconds))
            .save(file, scratch, tile);
      }
    }
  }

  /** Equal runs of rows, each placed where most of its frames' bytes lie. */
  private List<Region> regions(Readout readout, List<MasterPlan.Member> members) {
    long bytes = members.stream().mapToLong(member -> member.chip().bytes().length()).sum();
    long most = Math.min(readout.height(), bytes / members.size() / LEAST_FRAME_BYTES);
    int count =
        (int) Math.max(1, Math.min(most, Math.max(engine.parallelism(), bytes / TASK_BYTES)));
    List<Region> regions = new ArrayList<>();
    for (int part = 0; part < count; part++) {
      int each = part;
      int top = (int) ((long) readout.height() * part / count);
      int bottom = (int) ((long) readout.height() * (part + 1) / count);
      regions.add(
          new Region(
              Window.between(0, top, readout.width(), bottom),
              Footprint.sum(
                  members.stream().map(member -> member.chip().footprint(each, count)).toList())));
    }
    return regions;
  }
}
