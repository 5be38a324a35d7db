package io.skytile.solvers.internal.calibrate;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.store.ClusterRun;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.ops.calibrate.FrameKind;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Run;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Makes a calibration's masters, runs the job that uses them, and then saves them if asked to. */
final class MasterJob implements Job {
  /** A tile of every frame, as far as a stack holds them in memory. */
  private static final long TASK_HEAP_BYTES = 192 << 20;

  private final Calibration plan;
  private final @Nullable Job inner;
  private final @Nullable TileSize tile;
  private final boolean saves;
  private final boolean replaces;

  /** Whether an earlier run has saved every master that this one would. */
  private boolean allSaved = true;

  /** Refuses to save a master over a file, unless that is allowed or is the very same master. */
  MasterJob(Calibration plan, @Nullable Job inner, @Nullable TileSize tile) throws IOException {
    this.plan = plan;
    this.inner = inner;
    this.tile = tile;
    Run run = plan.run();
    saves = plan.settings().saveMasters() != null;
    boolean continues = run.resume() || ClusterRun.isLaterAttempt(run.conf());
    replaces = run.overwrite() || continues;
    List<Path> inputs = plan.allRead().stream().map(file -> file.entry().path()).toList();
    for (MasterPlan.Planned planned : saves ? plan.planned() : List.<MasterPlan.Planned>of()) {
      Path file = plan.folder().saved(planned.name());
      if (!continues || !SavedMasters.isMadeFrom(file, plan.origin(), run.conf())) {
        allSaved = false;
        StagedOutput.check(run.conf(), file, run.overwrite(), inputs);
      }
    }
  }

  @Override
  public Workload workload() {
    Workload rest = inner == null ? new Workload(List.of(), 1, 0, 0) : inner.workload();
    List<Footprint> splits = new ArrayList<>(rest.splits());
    double read = rest.bytes() * rest.passes();
    for (MasterPlan.Planned planned : plan.planned()) {
      for (MasterPlan.Member member : planned.members()) {
        splits.add(member.chip().footprint(0, 1));
        read +=
            member.chip().bytes().length()
                * (planned.master().use().kind() == FrameKind.FLAT ? 2 : 1);
      }
    }
    return new Workload(
        splits,
        read / Math.max(1, Footprint.sum(splits).bytes()),
        Math.max(TASK_HEAP_BYTES, rest.taskHeapBytes()),
        rest.taskOffHeapBytes(),
        rest.openEnded());
  }

  @Override
  public Optional<Outcome> finished() {
    if (!allSaved) {
      return Optional.empty();
    }
    return inner != null
        ? inner.finished()
        : Optional.of(
            Outcome.of("Nothing to do: the masters are up to date", plan.found().warnings()));
  }

  @Override
  public List<ImageJob> frameJobs() {
    return inner == null ? List.of() : inner.frameJobs();
  }

  @Override
  public Job around(Job joined) throws IOException {
    return new MasterJob(plan, joined, tile);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    if (inner != null && plan.planned().isEmpty()) {
      return outcome(inner.run(engine), Map.of(), List.of());
    }
    return plan.folder()
        .within(
            replaces,
            staged -> {
              MasterMaker maker =
                  new MasterMaker(
                      plan.run(),
                      engine,
                      plan.settings().method(),
                      plan.origin(),
                      tile,
                      staged.scratch());
              maker.make(plan.planned());
              Outcome own = runInner(engine, maker);
              if (saves) {
                staged.commit();
              }
              return outcome(own, maker.frameCounts(), maker.spoiledFlats());
            });
  }

  /**
   * A run that fails prints no warnings, so its error must tell of the flats that were left out.
   */
  private Outcome runInner(TaskEngine engine, MasterMaker maker) throws IOException {
    try {
      if (inner == null && maker.frameCounts().isEmpty()) {
        throw new BadInputException(
            plan.allRead().get(0).name(),
            "neither it nor any other frame gives a master",
            "Give good frames.");
      }
      return inner == null ? Outcome.of("", List.of()) : inner.run(engine);
    } catch (BadInputException noneGood) {
      maker.spoiledFlats().forEach(noneGood::addSuppressed);
      throw noneGood;
    }
  }

  private Outcome outcome(Outcome own, Map<String, Integer> made, List<BadInputException> spoiled) {
    Stream<String> notes =
        spoiled.stream()
            .map(flat -> "Left out the flat " + flat.file() + ": " + flat.reason() + ".");
    Outcome found = plan.found();
    List<String> lines = new ArrayList<>(List.of(found.summary()));
    if (saves) {
      lines.add(
          "Saved "
              + Listing.counted(made.size(), "master")
              + " to "
              + plan.settings().saveMasters());
    }
    if (inner != null) {
      lines.add(own.summary());
    }
    return new Outcome(
            String.join("\n", lines), own.warnings(), own.skipped(), own.figures(), own.frames())
        .with("", found.figures())
        .with("", Map.of("masters", made))
        .withEarlierWarnings(Stream.concat(found.warnings().stream(), notes).toList());
  }
}
