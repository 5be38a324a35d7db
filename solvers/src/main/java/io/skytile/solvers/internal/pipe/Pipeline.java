package io.skytile.solvers.internal.pipe;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.formats.internal.store.ClusterRun;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcomes;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.StepFaults;
import io.skytile.solvers.internal.run.Upstream;
import io.skytile.tiling.internal.placement.Workload;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Runs the steps of a pipeline stage by stage, on one engine. */
public final class Pipeline implements Job {
  static final String COMMAND = "skytile pipe";

  /** For the stages that cannot be planned before the engine starts. */
  private static final long LATER_HEAP_BYTES = 320 << 20;

  private final Run run;
  private final HiddenFolder hidden;
  private final List<Stage> stages;
  private final List<Outcome> outcomes = new ArrayList<>();
  private Stage.Prepared current;

  /**
   * Checks every step, and plans the first stage that has work to do. Writes nothing.
   *
   * @param run prepared with the files and the settings of the outline
   */
  public Pipeline(Run run, Outline outline) throws IOException {
    this.run = run;
    boolean resumes = run.resume() || ClusterRun.isLaterAttempt(run.conf());
    hidden = new HiddenFolder(run.conf(), outline.home(), resumes);
    stages = Stage.of(outline.steps(), hidden);
    outline.requireDistinctOutputs(run.conf());
    if (stages.size() > 1) {
      List<String> written = new ArrayList<>(List.of(hidden.prefix()));
      for (String output : outline.outputs()) {
        written.add(
            ByteSources.displayName(Locations.resolve(output, run.conf()))
                + (output.endsWith("/") ? "/" : ""));
      }
      ReadSettings.spareResults(run.conf(), written);
    }
    current = prepare(null);
    if (!isLastStage() && current.last() != null) {
      new Rehearsal(run)
          .check(stages.subList(1, stages.size()), Upstream.of(current.output(), results(true)));
    }
    while (!isLastStage() && current.run().finished().isPresent() && !onlyTalks()) {
      advance(current.run().finished().orElseThrow());
    }
  }

  private Stage stage() {
    return stages.get(outcomes.size());
  }

  private boolean isLastStage() {
    return outcomes.size() == stages.size() - 1;
  }

  /** A dry run gives nothing to go on with. */
  private boolean onlyTalks() {
    Job last = current.last();
    return last != null && stage().steps().get(0).role().handsOn() && last.frameJobs().isEmpty();
  }

  private Stage.Prepared prepare(@Nullable Upstream given) throws IOException {
    return stage()
        .prepare(
            run,
            new Run.Choices(run.strict(), run.overwrite(), run.resume(), !isLastStage()),
            given);
  }

  private void advance(Outcome outcome) throws IOException {
    Upstream given = Upstream.of(current.output(), results(false));
    outcomes.add(shown(outcome));
    current = prepare(given);
  }

  /**
   * The images that the current stage has written, without others that lie in the same folder.
   *
   * @param planned true for stand-ins of those that it will write
   */
  private List<InputFile> results(boolean planned) throws IOException {
    Job last = current.last();
    String output = current.output();
    Path path = Locations.resolve(output, run.conf());
    if (last != null
        && output.endsWith("/")
        && !last.frameJobs().isEmpty()
        && last.frameJobs().get(0).sink() instanceof ImageSink sink) {
      List<String> names = sink.results().names();
      List<String> good =
          IntStream.range(0, names.size())
              .filter(input -> sink.ledger().fault(input).isEmpty())
              .mapToObj(names::get)
              .toList();
      FileTree tree = new FileTree(run.conf());
      return InParallel.map(
          good,
          name ->
              planned
                  ? Rehearsal.standIn(Locations.child(path, name))
                  : new InputFile(
                      tree.find(Locations.child(path, name))
                          .orElseGet(() -> Rehearsal.standIn(Locations.child(path, name)).entry()),
                      "",
                      name,
                      null));
    }
    if (planned) {
      return List.of(
          Rehearsal.standIn(output.endsWith("/") ? Locations.child(path, "image.fits") : path));
    }
    return InputLister.list(List.of(output), run.conf());
  }

  /** Without the hidden files, and with the step that left an input out. */
  private Outcome shown(Outcome own) {
    String step = stage().name();
    return new Outcome(
        own.summary().lines().filter(line -> !hidden.holds(line)).collect(Collectors.joining("\n")),
        own.warnings().stream().map(hidden::shown).toList(),
        own.skipped().stream().map(skip -> named(step, skip)).toList(),
        own.figures(),
        own.frames());
  }

  private Outcome.Skipped named(String step, Outcome.Skipped skip) {
    BadInputException fault =
        new BadInputException(hidden.shown(skip.file()), hidden.shown(skip.cause()), skip.remedy());
    return Outcome.Skipped.of(StepFaults.in(step, fault));
  }

  @Override
  public Workload workload() {
    Workload now = current.run().workload();
    int later = stages.size() - 1 - outcomes.size();
    return later == 0
        ? now
        : new Workload(
            now.splits(),
            now.passes() + later,
            Math.max(now.taskHeapBytes(), LATER_HEAP_BYTES),
            now.taskOffHeapBytes());
  }

  @Override
  public Optional<Outcome> finished() {
    // Hidden copies that a run has left behind are still to be removed.
    return hidden.isUsed() && !onlyTalks()
        ? Optional.empty()
        : current.run().finished().map(this::endingWith);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    try (Closeable unused = hidden::removeIfEmpty) {
      hidden.removeOlder();
      while (!isLastStage()) {
        advance(runStage(engine));
      }
      Outcome all = endingWith(runStage(engine));
      hidden.remove();
      return all;
    }
  }

  private Outcome runStage(TaskEngine engine) throws IOException {
    Optional<Outcome> finished = current.run().finished();
    return finished.isPresent()
        ? finished.get()
        : StepException.naming(stage().name(), () -> current.run().run(engine));
  }

  private Outcome endingWith(Outcome last) {
    List<String> names =
        stages.stream().flatMap(stage -> stage.steps().stream()).map(Step::name).toList();
    return Outcomes.inTurn(Stream.concat(outcomes.stream(), Stream.of(shown(last))).toList())
        .with("", Map.of("steps", names));
  }

  /** The passes over the pixels, in a few lines for each stage. */
  public Outcome explanation() {
    Optional<Outcome> finished = finished();
    if (finished.isPresent()) {
      return finished.get();
    }
    return Outcome.of(Explanation.of(stages, outcomes.size(), current), List.of());
  }
}
