package io.skytile.solvers.internal.pipe;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.JointJob;
import io.skytile.solvers.internal.run.ResultSettings;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.run.Upstream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Steps that are done together: all that work on single frames one after another, or one step that
 * needs its inputs as files. A stage is a run of its own, whose outputs keep their ledgers.
 */
final class Stage {
  /**
   * A stage that is ready to run.
   *
   * @param last the job of its last step; null if nothing is left to do
   * @param output where that step writes its images, or empty
   */
  record Prepared(Run run, @Nullable Job last, String output) {}

  private final List<Step> steps;
  private final boolean endsPipeline;
  private final HiddenFolder hidden;

  private Stage(List<Step> steps, boolean endsPipeline, HiddenFolder hidden) {
    this.steps = steps;
    this.endsPipeline = endsPipeline;
    this.hidden = hidden;
  }

  static List<Stage> of(List<Step> steps, HiddenFolder hidden) {
    List<Stage> stages = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= steps.size(); next++) {
      if (next == steps.size() || !joins(steps.get(next - 1), steps.get(next))) {
        stages.add(new Stage(steps.subList(first, next), next == steps.size(), hidden));
        first = next;
      }
    }
    return stages;
  }

  static boolean joins(Step step, Step next) {
    return step.role().handsOn() && !step.isLossy() && next.role().joins();
  }

  List<Step> steps() {
    return steps;
  }

  Step last() {
    return steps.get(steps.size() - 1);
  }

  /** For faults that name no step yet. Joined steps name their own. */
  String name() {
    return steps.size() == 1 ? last().name() : "";
  }

  /** A step that is not the last and has no output is given a hidden one. */
  @Nullable String hiddenOutput(Step step, String firstInput) {
    boolean needsOne = step.output().isEmpty() && !(endsPipeline && step == last());
    return needsOne ? hidden.outputOf(step, firstInput) : null;
  }

  /**
   * Lists, checks and plans.
   *
   * @param given the files that the stage before wrote; null if the first step names its inputs
   */
  Prepared prepare(Run pipeline, Run.Choices choices, @Nullable Upstream given) throws IOException {
    return prepare(pipeline, choices, given, UnaryOperator.identity());
  }

  /** The same, where the job of the very last output is first handed to the caller. */
  Prepared prepare(
      Run pipeline,
      Run.Choices choices,
      @Nullable Upstream given,
      UnaryOperator<ImageJob> lastOutput)
      throws IOException {
    Step first = steps.get(0);
    String input =
        given != null
            ? given.argument()
            : first.bind(null, hiddenOutput(first, ""), true).files().inputs().get(0);
    String firstFile =
        given != null
            ? given.files().get(0).name()
            : first.role().givesOne() ? firstFile(pipeline, input) : input;
    List<Step.Bound> bound = new ArrayList<>();
    for (Step step : steps) {
      bound.add(step.bind(input, hiddenOutput(step, firstFile), false));
    }
    RunFiles all = files(bound);
    // Batches run side by side, and their caller keeps the one ledger.
    RunFiles files =
        given != null && given.arriving() ? RunFiles.of(all.inputs()).ofIndependentInputs() : all;
    List<Job> jobs = new ArrayList<>();
    ResultSettings settings = new Outline(steps, bound).settings();
    Run run =
        StepException.naming(
            name(),
            () ->
                pipeline.prepareWithin(
                    files,
                    choices,
                    settings,
                    given,
                    stage -> join(stage, bound, jobs, lastOutput)));
    String output =
        last().output().orElse(Objects.requireNonNullElse(hiddenOutput(last(), firstFile), ""));
    return new Prepared(run, jobs.isEmpty() ? null : jobs.get(jobs.size() - 1), output);
  }

  private static String firstFile(Run pipeline, String argument) throws IOException {
    List<InputFile> files = InputLister.list(List.of(argument), pipeline.conf(), fault -> {});
    return files.isEmpty() ? argument : files.get(0).name();
  }

  /** The outputs of a step that are written. */
  private List<String> written(int step, RunFiles files) {
    return files.outputs().stream()
        .filter(output -> step == steps.size() - 1 || !hidden.holds(output))
        .toList();
  }

  /** Inputs are finished one by one only if every output can take them so. */
  private RunFiles files(List<Step.Bound> bound) {
    if (bound.size() == 1) {
      return bound.get(0).files();
    }
    List<String> shared = new ArrayList<>();
    List<String> outputs = new ArrayList<>();
    boolean eachInput = true;
    boolean independent = true;
    for (int step = 0; step < bound.size(); step++) {
      RunFiles own = bound.get(step).files();
      shared.addAll(own.shared());
      outputs.addAll(0, written(step, own));
      if (!written(step, own).isEmpty()) {
        eachInput &= own.progress() == RunFiles.Progress.EACH_INPUT;
        independent &= own.skipsInputs();
      }
    }
    return new RunFiles(
        bound.get(0).files().inputs(),
        shared,
        outputs,
        eachInput ? RunFiles.Progress.EACH_INPUT : RunFiles.Progress.NONE,
        independent);
  }

  private Job join(
      Run stage, List<Step.Bound> bound, List<Job> jobs, UnaryOperator<ImageJob> lastOutput)
      throws IOException {
    List<JointJob.Step> joined = new ArrayList<>();
    Upstream upstream = null;
    for (int step = 0; step < steps.size(); step++) {
      Step.Bound own = bound.get(step);
      String name = steps.get(step).name();
      boolean isLast = step == steps.size() - 1;
      Run view =
          stage.forStep(
              own.files(), own.settings(), !written(step, own.files()).isEmpty(), upstream);
      Job job = StepException.naming(name, () -> own.preparation().prepare(view));
      jobs.add(job);
      if (job.frameJobs().isEmpty()) {
        // It gathers its frames, or has only something to say, as a dry run has.
        return job;
      }
      for (ImageJob part : job.frameJobs()) {
        joined.add(
            new JointJob.Step(
                name, part, isLast || !hidden.holds(part.sink().ledger().outputName())));
      }
      upstream = Upstream.after(name, own.files().inputs().get(0), job.frameJobs().get(0));
    }
    JointJob.Step end = joined.remove(joined.size() - 1);
    joined.add(new JointJob.Step(end.name(), lastOutput.apply(end.job()), true));
    Job all = new JointJob(joined);
    for (int step = jobs.size() - 1; step >= 0; step--) {
      all = jobs.get(step).around(all);
    }
    return all;
  }
}
