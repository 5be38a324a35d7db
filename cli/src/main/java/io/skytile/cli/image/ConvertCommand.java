package io.skytile.cli.image;

import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile convert}. */
@Command(
    name = "convert",
    customSynopsis = "skytile convert [OPTIONS] INPUT... OUT",
    description = "Copy images between FITS, GeoTIFF, ENVI and PNG, or out of a tile set.",
    footer = {
      "  skytile convert scene.img scene.tif --compress zstd",
      "  skytile convert 'mosaic.fits[SCI]' science.fits.fz",
      "  skytile convert frames/ packed/ --quantize 16",
      "  skytile convert 'radar.set[2024-05-01]' may.tif"
    })
public final class ConvertCommand extends SkippingCommand {
  @Parameters(
      paramLabel = "INPUT... OUT",
      hideParamSyntax = true,
      arity = "1..*",
      description = "Images, then a .fits, .fits.fz, .tif, .img or .png file, or a folder/.")
  private List<String> names;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "The output, if it is not the last name.")
  private @Nullable String output;

  @Mixin private ImageOutputOptions options;

  @Mixin private HduOptions hdus;

  @Override
  public StepRole role() {
    return StepRole.EACH_IMAGE;
  }

  @Override
  protected RunFiles files() {
    if (output == null && names.size() < 2) {
      throw usage("Name an input and an output, as in: skytile convert a.fits a.tif");
    }
    List<String> inputs = output == null ? names.subList(0, names.size() - 1) : names;
    String out = output == null ? names.get(names.size() - 1) : output;
    return RunFiles.of(inputs, out).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    ReadSettings.leaveAlpha(run.conf());
    Configuration conf = run.conf();
    RunFiles files = files();
    ImageTarget target =
        options.target(conf, files.outputs().get(0), run.overwrite(), session).with(run.policy());
    // No operation comes between, so stored samples are copied as they are.
    return new ImageSink(hdus.applyTo(run.images(run.list(files.inputs()))), target, tile()).job();
  }
}
