package io.skytile.cli.sky;

import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.candidates.CandidatePlot;
import io.skytile.solvers.internal.candidates.CandidateTable;
import io.skytile.solvers.internal.candidates.ReferenceFile;
import io.skytile.solvers.internal.ops.subtract.SubtractSettings;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.JointJob;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.run.Sink;
import io.skytile.solvers.internal.run.TableSink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile subtract}. */
@Command(
    name = "subtract",
    description = "Subtract a reference from sky frames, and list what has changed.",
    footer = {
      "  skytile subtract tonight/ --reference deep.fits -o diff/ --candidates new.csv",
      "  skytile subtract frame.fits --reference deep.fits --method zogy --plot best.png"
    })
public final class SubtractCommand extends SkippingCommand {
  /** The strips of a large chip, which are kept from pass to pass, and the writer's tiles. */
  private static final long TASK_HEAP_BYTES = 384 << 20;

  @Parameters(
      paramLabel = "SCIENCE",
      arity = "1..*",
      description = "Files, folders, quoted globs or @lists. FILE[2] or FILE[SCI] picks an HDU.")
  private List<String> inputs;

  @Option(
      names = "--reference",
      paramLabel = "IMAGE",
      required = true,
      order = 0,
      description = "The earlier image, on any grid. x.weight.fits beside x.fits is its weight.")
  private String reference;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      order = 1,
      description = "The difference with its WEIGHT and SCORE, or a folder/ for one of each frame.")
  private @Nullable String output;

  @Option(
      names = "--candidates",
      paramLabel = "TABLE",
      order = 2,
      description = "List what brightened or faded, as .csv, .fits, .parquet or .cat.")
  private @Nullable String candidates;

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      order = 3,
      description = "Show science, reference and difference for the best candidates.")
  private @Nullable String plot;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      order = 4,
      description = "alard-lupton (default) or zogy.")
  private String method = "alard-lupton";

  @Option(
      names = "--threshold",
      paramLabel = "SCORE",
      order = 5,
      description = "The least score of a candidate, of either sign (default: 5).")
  private double threshold = SubtractSettings.DEFAULT.threshold();

  @Option(
      names = "--kernel-order",
      paramLabel = "N",
      order = 6,
      description = "alard-lupton: how the kernel varies over the frame, 0 to 3 (default: 2).")
  private int order = SubtractSettings.DEFAULT.order();

  @Option(
      names = "--convolve",
      paramLabel = "IMAGE",
      order = 7,
      description =
          "alard-lupton: blur the reference, the science, or auto (default): the sharper.")
  private SubtractSettings.Convolve convolve = SubtractSettings.DEFAULT.convolve();

  @Mixin private TableOptions table;

  @Mixin private ImageOutputOptions outputOptions;

  @Override
  public StepRole role() {
    return StepRole.EACH_IMAGE;
  }

  @Override
  protected RunFiles files() {
    RunFiles files =
        RunFiles.of(inputs, output, candidates, plot)
            .reading(reference, ReferenceFile.weightsOf(reference));
    return output == null ? files.keeping(RunFiles.Progress.EACH_INPUT) : files.eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    SubtractSettings settings = chosenSettings();
    checkOutputs(run.conf());
    ReferenceFile earlier = ReferenceFile.open(run.conf(), reference);
    Chain chain = earlier.subtractedFrom(run.images(run.list(inputs)).wholeFiles(), settings);
    List<ImageJob> jobs = new ArrayList<>();
    for (Sink sink : sinks(run, session, chain, earlier)) {
      ImagePlan plan =
          sink instanceof ImageSink images
              ? images.job().plan()
              : new ImagePlan(run.conf(), chain, sink.ledger(), ImagePlan.Needs.ONE_PASS);
      sink.ledger().requireAnyGood();
      jobs.add(new ImageJob(plan, sink, TASK_HEAP_BYTES));
    }
    return JointJob.of(jobs);
  }

  private SubtractSettings chosenSettings() {
    SubtractSettings.Method chosen =
        switch (method.toLowerCase(Locale.ROOT)) {
          case "alard-lupton" -> SubtractSettings.Method.ALARD_LUPTON;
          case "zogy" -> SubtractSettings.Method.ZOGY;
          default -> throw usage("--method must be alard-lupton or zogy, not '" + method + "'");
        };
    SubtractSettings usual = SubtractSettings.DEFAULT;
    if (chosen == SubtractSettings.Method.ZOGY
        && (order != usual.order() || convolve != usual.convolve())) {
      throw usage("--kernel-order and --convolve are only for --method alard-lupton");
    }
    try {
      return new SubtractSettings(chosen, convolve, order, threshold);
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
  }

  private void checkOutputs(Configuration conf) throws IOException {
    Set<Path> paths = new HashSet<>();
    for (String name : files().outputs()) {
      if (!paths.add(Locations.resolve(name, conf))) {
        throw usage("Two outputs have the name " + name);
      }
    }
    if (candidates == null && !table.headerKeys().isEmpty()) {
      throw usage("--header-columns needs --candidates");
    }
    if (paths.isEmpty()) {
      throw usage("Give -o, --candidates or --plot");
    }
  }

  private List<Sink> sinks(Run run, Session session, Chain chain, ReferenceFile earlier)
      throws IOException {
    Configuration conf = run.conf();
    List<Path> read = earlier.pathsWith(chain.inputs());
    List<Sink> sinks = new ArrayList<>();
    if (output != null) {
      ImageTarget target =
          outputOptions.target(conf, output, run.overwrite(), session).with(run.policy());
      sinks.add(new ImageSink(chain, target, tile(), earlier.files()));
    }
    if (candidates != null) {
      TableSink.Target target =
          table.target(
              run, candidates, format(candidates), session.history(), chain.inputs().firsts());
      sinks.add(new CandidateTable(conf, chain.inputs(), target, run.policy(), read));
    }
    if (plot != null) {
      sinks.add(new CandidatePlot(conf, chain.inputs(), plot, run.overwrite(), run.policy(), read));
    }
    return sinks;
  }

  private TableFormat format(String name) {
    return TableFormat.ofName(name)
        .filter(
            Set.of(TableFormat.CSV, TableFormat.FITS, TableFormat.PARQUET, TableFormat.CAT)
                ::contains)
        .orElseThrow(
            () -> usage("--candidates must end in .csv, .fits, .parquet or .cat: " + name));
  }
}
