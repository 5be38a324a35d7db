package io.skytile.cli.sky;

import io.skytile.cli.image.HduOptions;
import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.solvers.internal.ops.background.SkyMap;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile background}. */
@Command(
    name = "background",
    description = "Write an image's sky map, its noise map, or the image less its sky.",
    footer = {
      "  skytile background frame.fits -o sky.fits",
      "  skytile background frame.fits -o noise.fits --rms --back-size 128",
      "  skytile background survey/ -o subtracted/ --subtract"
    })
public final class BackgroundCommand extends SkippingCommand {
  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "A file, folder, quoted glob or @list. FILE[2] or FILE[SCI] picks an HDU.")
  private List<String> inputs;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      order = 0,
      description = "The image to write, or a folder/ for one result for each input.")
  private String output;

  @Option(names = "--rms", order = 1, description = "Write the noise map.")
  private boolean rms;

  @Option(names = "--subtract", order = 2, description = "Write the image less its sky.")
  private boolean subtract;

  @Mixin private MeshOptions mesh;
  @Mixin private ImageOutputOptions outputOptions;

  @Mixin private HduOptions hdus;

  @Override
  public StepRole role() {
    return StepRole.EACH_IMAGE;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    if (rms && subtract) {
      throw usage("Give --rms or --subtract, not both");
    }
    MeshSettings settings;
    try {
      settings = mesh.settings();
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
    SkyMap.Product product =
        rms ? SkyMap.Product.RMS : subtract ? SkyMap.Product.SUBTRACTED : SkyMap.Product.SKY;
    ImageTarget target =
        outputOptions.target(conf, output, run.overwrite(), session).with(run.policy());
    return new ImageSink(
            hdus.applyTo(run.images(run.list(inputs))).then(new SkyMap(product, settings)),
            target,
            tile())
        .job();
  }
}
