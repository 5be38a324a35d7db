package io.skytile.cli.spectral;

import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.scdl.ApplyJob;
import io.skytile.solvers.internal.scdl.ApplySettings;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "apply",
    description = "Double the pixels of an image, or add bands to a cube, with a trained model.",
    footer = {
      "  skytile scdl apply small.fits --model model.fits -o large.fits",
      "  skytile scdl apply multi.tif --model model.fits -o hyper.tif --truth known.tif"
    })
final class ScdlApplyCommand extends SkippingCommand {
  @Parameters(paramLabel = "INPUT", arity = "1..*", description = "Low-resolution images or cubes.")
  private List<String> inputs;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      required = true,
      order = 1,
      description = "A file that scdl train wrote.")
  private String model;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      order = 2,
      description = "A float32 .fits, .tif or .img file, or a folder/ for several inputs.")
  private String output;

  @Option(
      names = "--truth",
      paramLabel = "HIGH",
      order = 3,
      description = "Print the PSNR against this image, beside that of a cubic spline.")
  private @Nullable String truth;

  @Option(
      names = "--peak",
      paramLabel = "VALUE",
      order = 4,
      description = "The peak signal of that PSNR (default: 1), such as 255.")
  private double peak = 1;

  @Mixin private ImageOutputOptions options;

  @Override
  public StepRole role() {
    return StepRole.ALL_IMAGES;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output).reading(model, truth);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    run.warnOfFurtherImages(truth);
    if (!(peak > 0 && Double.isFinite(peak))) {
      throw usage("--peak must be a positive number, not " + peak);
    }
    List<InputFile> files = run.list(inputs);
    List<InputFile> truths = truth == null ? List.of() : InputLister.list(List.of(truth), conf);
    if (truth != null && (files.size() != 1 || truths.size() != 1)) {
      throw usage("--truth takes one image, and goes with one input");
    }
    return new ApplyJob(
        conf,
        files,
        new ApplySettings(
            model,
            options.target(conf, output, run.overwrite(), session).with(run.policy()),
            truth == null ? null : truths.get(0),
            peak,
            tile()));
  }
}
