package io.skytile.cli.spectral;

import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.pca.BandList;
import io.skytile.solvers.internal.pca.FitSettings;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import io.skytile.solvers.internal.pca.PcaJob;
import io.skytile.solvers.internal.pca.PcaSettings;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code skytile pca}. */
@Command(
    name = "pca",
    description = "Reduce cubes to their principal components, or denoise them.",
    footer = {
      "  skytile pca scene.img -o pcs.tif --components 10 --model pca.json --plot pca.png",
      "  skytile pca flights/ -o pcs/ --variance 0.999 --drop-bands 1-3,105-115",
      "  skytile pca other.img -o other-pcs.tif --apply pca.json",
      "  skytile pca scene.img -o clean.img --method mnf --components 20 --inverse"
    })
public final class PcaCommand extends SkippingCommand {
  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "Cubes with the same bands. They share one model.")
  private List<String> inputs;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      order = 1,
      description = "A float32 .fits, .tif or .img file, or a folder/ for several inputs.")
  private @Nullable String output;

  @Option(
      names = "--components",
      paramLabel = "K",
      order = 2,
      description = "How many components to keep (default: all).")
  private @Nullable Integer components;

  @Option(
      names = "--variance",
      paramLabel = "SHARE",
      order = 3,
      description = "Keep the fewest components that explain this share, such as 0.999.")
  private @Nullable Double variance;

  @Option(
      names = "--bands",
      paramLabel = "LIST",
      order = 4,
      description =
          "The bands to use, from 1, such as 10-100,120 (default: the header's good ones).")
  private @Nullable String bands;

  @Option(
      names = "--drop-bands",
      paramLabel = "LIST",
      order = 5,
      description = "The bands to leave out, or none (default: the header's bad-band list).")
  private @Nullable String dropBands;

  @Option(
      names = "--method",
      paramLabel = "pca|mnf",
      order = 6,
      description = "Order components by variance (default), or by signal to noise.")
  private @Nullable Method method;

  @Option(
      names = "--standardize",
      order = 7,
      description = "Divide each band by its standard deviation first.")
  private boolean standardize;

  @Option(names = "--whiten", order = 8, description = "Scale each component to unit variance.")
  private boolean whiten;

  @Option(
      names = "--model",
      paramLabel = "FILE.json",
      order = 9,
      description = "Write the model to this file.")
  private @Nullable String model;

  @Option(
      names = "--apply",
      paramLabel = "MODEL",
      order = 10,
      description = "Use this model instead of fitting one.")
  private @Nullable String apply;

  @Option(
      names = "--inverse",
      order = 11,
      description =
          "Write the cube rebuilt from the components. With --apply, INPUT may be components.")
  private boolean inverse;

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      order = 12,
      description = "Draw the scree plot, and the first three components in colour.")
  private @Nullable String plot;

  @Mixin private ImageOutputOptions options;

  @Override
  public StepRole role() {
    return StepRole.ALL_IMAGES;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output, model, plot).reading(apply);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    checkOptions();
    refuseReportOver(model, conf);
    refuseReportOver(apply, conf);
    FitSettings fit =
        new FitSettings(
            method == null ? Method.PCA : method,
            standardize,
            bandList("--bands", bands),
            bandList("--drop-bands", dropBands));
    ImageTarget target =
        output == null ? null : options.target(conf, output, run.overwrite(), session);
    PcaSettings.Outputs outputs = new PcaSettings.Outputs(target, model, plot, run.overwrite());
    return new PcaJob(
        conf,
        run.list(inputs),
        new PcaSettings(fit, apply, components, variance, whiten, inverse, outputs, tile()),
        run.policy());
  }

  private void checkOptions() {
    if (output == null && (inverse || (model == null && plot == null))) {
      throw usage("Name an output with -o" + (inverse ? " for --inverse" : ", --model or --plot"));
    }
    if (components != null && variance != null) {
      throw usage("Give --components or --variance, not both");
    }
    if (components != null && components < 1) {
      throw usage("--components must be at least 1, not " + components);
    }
    if (variance != null && !(variance > 0 && variance <= 1)) {
      throw usage("--variance must be a share above 0 and at most 1, not " + variance);
    }
    if (apply != null && (method != null || standardize || bands != null || dropBands != null)) {
      throw usage(
          "With --apply, the model decides --method, --standardize, --bands and --drop-bands");
    }
  }

  /** The report is JSON too, and is written last. */
  private void refuseReportOver(@Nullable String modelName, Configuration conf) throws IOException {
    Path report = command.findOption("--report").getValue();
    if (report != null
        && modelName != null
        && Locations.resolve("file:" + report.toAbsolutePath(), conf)
            .equals(Locations.resolve(modelName, conf))) {
      throw usage("--report must not be the model, " + modelName);
    }
  }

  private @Nullable BandList bandList(String option, @Nullable String text) {
    try {
      return text == null ? null : BandList.parse(text);
    } catch (IllegalArgumentException wrong) {
      throw usage(option + ": " + wrong.getMessage());
    }
  }
}
