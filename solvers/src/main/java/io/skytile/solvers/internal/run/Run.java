package io.skytile.solvers.internal.run;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.BadInputs;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * One run of a job, with the policy that all share: which inputs may be left out, what is taken
 * over from earlier runs, and the lock on the output.
 */
public final class Run implements Job {
  /**
   * What the user allows.
   *
   * @param strict whether a bad input ends the run
   * @param remembered whether any run leaves a ledger, since more work follows that may be killed
   */
  public record Choices(boolean strict, boolean overwrite, boolean resume, boolean remembered) {
    public Choices(boolean strict, boolean overwrite, boolean resume) {
      this(strict, overwrite, resume, false);
    }
  }

  /** Lists and plans the inputs and checks the outputs, under the policy of a run. */
  public interface Preparation {
    Job prepare(Run run) throws IOException;
  }

  private final Configuration conf;
  private final RunFiles files;
  private final Choices choices;
  private final ResultSettings settings;
  private final OwnOutputs own;

  /** What never reached the job, by its message. */
  private final Map<String, BadInputException> leftOut;

  private final Set<Outcome.Skipped> skipped;
  private final List<String> warnings;
  private final @Nullable Upstream upstream;
  private @Nullable WholeRun whole;
  private @Nullable Outcome done;
  private @Nullable Job job;

  private Run(
      Configuration conf,
      RunFiles files,
      Choices choices,
      ResultSettings settings,
      Set<Outcome.Skipped> skipped,
      @Nullable Upstream upstream) {
    this.conf = conf;
    this.files = files;
    this.choices = choices;
    this.settings = settings;
    this.own = new OwnOutputs(conf, files, settings);
    this.leftOut = new LinkedHashMap<>();
    this.skipped = skipped;
    this.warnings = new ArrayList<>();
    this.upstream = upstream;
  }

  private Run(Run all, RunFiles files, ResultSettings settings, @Nullable Upstream upstream) {
    this.conf = all.conf;
    this.files = files;
    this.choices = new Choices(all.strict(), all.overwrite(), all.resume());
    this.settings = settings;
    this.own = all.own;
    this.leftOut = all.leftOut;
    this.skipped = all.skipped;
    this.warnings = all.warnings;
    this.upstream = upstream;
  }

  /** Prepares the job, unless an earlier run has left nothing to do. Writes nothing. */
  public static Run prepare(
      Configuration conf,
      RunFiles files,
      Choices choices,
      ResultSettings settings,
      Preparation preparation)
      throws IOException {
    Set<Outcome.Skipped> skipped = Collections.synchronizedSet(new LinkedHashSet<>());
    return new Run(conf, files, choices, settings, skipped, null).prepared(preparation);
  }

  /**
   * Prepares a run of its own that this run's job will carry out, such as one stage of a pipeline.
   *
   * @param given its inputs; null if it lists them itself
   */
  public Run prepareWithin(
      RunFiles inner,
      Choices allowed,
      ResultSettings compared,
      @Nullable Upstream given,
      Preparation preparation)
      throws IOException {
    return new Run(conf, inner, allowed, compared, skipped, given).prepared(preparation);
  }

  private Run prepared(Preparation preparation) throws IOException {
    try {
      if (files.progress() != RunFiles.Progress.EACH_INPUT && !files.outputs().isEmpty()) {
        boolean keepsLedger = choices.resume() || choices.remembered();
        List<InputFile> inputs = keepsLedger ? list(files.inputs()) : List.of();
        whole = new WholeRun(conf, files, inputs, withLedger(settings), own, keepsLedger);
        done = whole.finished().orElse(null);
      }
      job = done == null ? preparation.prepare(this) : null;
    } catch (BadInputException noneGood) {
      throw withLeftOut(noneGood);
    }
    return this;
  }

  /**
   * This run as one of several commands sees it whose work is joined.
   *
   * @param writes whether any output of the step is wanted
   * @param given what the steps before it give; null for the first
   */
  public Run forStep(
      RunFiles step, ResultSettings ofStep, boolean writes, @Nullable Upstream given) {
    RunFiles joined =
        new RunFiles(
            step.inputs(),
            step.shared(),
            files.outputs(),
            writes ? files.progress() : RunFiles.Progress.NONE,
            files.skipsInputs());
    return new Run(this, joined, ofStep, given != null ? given : upstream);
  }

  /** Whether the inputs are one batch of many, so that no result may depend on the others. */
  public boolean framesArrive() {
    return upstream != null && upstream.arriving();
  }

  /** The images of some files, or in a pipeline those that the step before has made of them. */
  public Chain images(List<InputFile> listed) throws BadInputException {
    return images(Bundles.each(listed));
  }

  /** The same for a command that may combine several files. */
  public Chain images(Bundles listed) throws BadInputException {
    Chain earlier = upstream == null ? null : upstream.chain();
    if (earlier != null && listed.all().size() > listed.members().size()) {
      throw new BadInputException(
          listed.firsts().get(0).name(),
          "the step before gives one image at a time, and this one combines several",
          "Make it the first step.");
    }
    return earlier != null ? earlier : Chain.of(listed);
  }

  public Configuration conf() {
    return conf;
  }

  public boolean strict() {
    return choices.strict();
  }

  public boolean resume() {
    return choices.resume();
  }

  /** Whether outputs may be replaced: the user said so, or an earlier run of this job made them. */
  public boolean overwrite() {
    return choices.overwrite() || (whole != null && whole.continues());
  }

  public ResultSettings settings() {
    return settings;
  }

  /**
   * The files of some INPUT arguments, without those that are missing if the run can do without.
   */
  public List<InputFile> list(List<String> arguments) throws IOException {
    if (upstream != null
        && !arguments.isEmpty()
        && arguments.get(0).equals(files.inputs().get(0))) {
      return upstream.files();
    }
    if (!files.skipsInputs()) {
      return own.without(InputLister.list(arguments, conf));
    }
    List<InputFile> found = InputLister.list(arguments, conf, this::leaveOut);
    if (found.isEmpty() && !leftOut.isEmpty()) {
      throw BadInputs.together(leftOut.values());
    }
    return own.without(found);
  }

  /** Warns of files of several images, for a job that takes the first of each and has no plan. */
  public void warnOfFurtherImages(@Nullable String... arguments) throws IOException {
    List<String> given = Arrays.stream(arguments).filter(Objects::nonNull).toList();
    for (InputFile input : InputLister.list(given, conf, fault -> {})) {
      try (ImageFile file = ImageFiles.open(input.entry().path(), conf)) {
        ImageChoice.first(input, file, warnings::add);
      } catch (BadInputException noImage) {
        // It is an array or a table, or the job reports it.
      }
    }
  }

  /** Names a file that will not reach the job, or ends a strict run. */
  public void leaveOut(BadInputException fault) throws BadInputException {
    if (strict()) {
      throw fault;
    }
    leftOut.putIfAbsent(String.valueOf(fault.getMessage()), fault);
    skipped.add(Outcome.Skipped.of(fault));
  }

  /** For the job's own ledger, which is stored only if it can hold each input. */
  public RunPolicy policy() throws IOException {
    return policy(settings);
  }

  /** The same, where the results also depend on settings that the job has read from files. */
  public RunPolicy policy(ResultSettings complete) throws IOException {
    RunPolicy policy = withLedger(complete);
    return files.progress() == RunFiles.Progress.EACH_INPUT
        ? policy
        : policy.in(RunPolicy.Mode.PLAIN);
  }

  private RunPolicy withLedger(ResultSettings compared) throws IOException {
    // The job reports a file that is missing.
    List<InputFile> shared = InputLister.list(files.shared(), conf, fault -> {});
    String stamps =
        InputStamp.each(shared, conf).stream()
            .map(InputStamp::text)
            .collect(Collectors.joining("; "));
    RunPolicy.Mode resuming =
        files.progress() == RunFiles.Progress.CHECKPOINT
            ? RunPolicy.Mode.RESUME_IF_SAME
            : RunPolicy.Mode.RESUME;
    Map<String, String> all = new TreeMap<>(compared.byName());
    if (upstream != null) {
      all.putAll(upstream.settings());
    }
    return new RunPolicy(
        strict(),
        resume() ? resuming : RunPolicy.Mode.FRESH,
        all,
        upstream == null ? stamps : upstream.shared() + stamps,
        fault -> skipped.add(Outcome.Skipped.of(fault)));
  }

  /** The inputs that have been skipped so far, for a status page. Any thread may ask. */
  public List<Outcome.Skipped> skipped() {
    return List.copyOf(skipped);
  }

  @Override
  public Workload workload() {
    return done == null ? job().workload() : new Workload(List.of(), 1, 0, 0);
  }

  @Override
  public Optional<Outcome> finished() {
    return (done == null ? job().finished() : Optional.of(done)).map(this::withLeftOut);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    try {
      return withLeftOut(whole == null ? job().run(engine) : whole.run(job(), engine));
    } catch (BadInputException noneGood) {
      throw withLeftOut(noneGood);
    }
  }

  private Job job() {
    return Objects.requireNonNull(job, "There is nothing to do");
  }

  /** If no input is good, those that were not even found are named too. */
  private BadInputException withLeftOut(BadInputException noneGood) {
    leftOut.values().stream()
        .filter(fault -> !fault.equals(noneGood))
        .forEach(noneGood::addSuppressed);
    return noneGood;
  }

  private Outcome withLeftOut(Outcome own) {
    List<Outcome.Skipped> all =
        Stream.concat(leftOut.values().stream().map(Outcome.Skipped::of), own.skipped().stream())
            .toList();
    return new Outcome(own.summary(), own.warnings(), all, own.figures(), own.frames())
        .withEarlierWarnings(warnings);
  }
}
