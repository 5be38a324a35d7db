package io.skytile.cli.sky;

import io.skytile.cli.image.ImageOutputOptions;
import io.skytile.cli.run.BulkCommand;
import io.skytile.cli.run.RunFiles;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.background.MeshSettings;
import io.skytile.solvers.internal.extract.BackgroundJob;
import io.skytile.solvers.internal.extract.BackgroundJob.Product;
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
final class BackgroundCommand extends BulkCommand {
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

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Configuration conf, Session session) throws IOException {
    if (rms && subtract) {
      throw usage("Give --rms or --subtract, not both");
    }
    MeshSettings settings;
    try {
      settings = mesh.settings();
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
    Product product = rms ? Product.RMS : subtract ? Product.SUBTRACTED : Product.SKY;
    ImageTarget target = outputOptions.target(conf, output, overwrite(), session).with(bulk(conf));
    return new BackgroundJob(list(inputs, conf), target, product, settings, tile());
  }
}
