package io.skytile.cli.raster;

import io.skytile.cli.image.HduOptions;
import io.skytile.cli.run.GridOption;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.stack.Clip;
import io.skytile.solvers.internal.ops.stack.Method;
import io.skytile.solvers.internal.ops.stack.Stack;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Partners;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code stack} command. */
@Command(
    name = "stack",
    description = "Combine aligned frames pixel by pixel, leaving missing pixels out.",
    footer = {
      "  skytile stack median frames/ -o deep.fits",
      "  skytile stack clipped-mean frames/ --weights weights/ -o deep.fits --coverage count.fits"
    })
public final class StackCommand extends RasterCommand {
  @Parameters(index = "0", paramLabel = "METHOD", description = "median, mean or clipped-mean.")
  private String methodName;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Files, folders, quoted globs, @lists or tile sets.")
  private List<String> inputs;

  @Option(
      names = "--weights",
      paramLabel = "INPUT",
      order = 1,
      description =
          "One weight image for each frame, paired by name or else by order. May be repeated.")
  private List<String> weightInputs = new ArrayList<>();

  @Option(
      names = "--coverage",
      paramLabel = "FILE",
      order = 2,
      description = "Also write how many frames each pixel used.")
  private @Nullable String coverage;

  @Mixin private HduOptions hdus;

  @Option(
      names = "--clip",
      paramLabel = "K",
      order = 3,
      description = "clipped-mean: drop values beyond K deviations from the median (default: 3).")
  private @Nullable Double clip;

  @Option(
      names = "--deviation",
      paramLabel = "KIND",
      order = 4,
      description = "clipped-mean: std (default), or mad, which also works on a few frames.")
  private @Nullable String deviation;

  @Option(
      names = "--db",
      order = 5,
      description = "The samples are decibels: average them as powers.")
  private boolean decibels;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private GridOption grid;

  @Override
  public StepRole role() {
    return StepRole.ONE_IMAGE;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(
        Stream.concat(inputs.stream(), weightInputs.stream()).toList(), output(), coverage);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {

    Method method = choice("METHOD", methodName, Method.values());
    refuseUnless(method == Method.CLIPPED_MEAN, clip, "--clip", "clipped-mean");
    refuseUnless(method == Method.CLIPPED_MEAN, deviation, "--deviation", "clipped-mean");
    Clip.Deviation scatter =
        deviation == null
            ? Clip.DEFAULT.deviation()
            : choice("--deviation", deviation, Clip.Deviation.values());
    Clip cut = checked(() -> new Clip(clip == null ? Clip.DEFAULT.deviations() : clip, scatter));
    OutputType type = outputType();
    ImageTarget target = target(run, session);
    if (target.isFolder() || (coverage != null && coverage.endsWith("/"))) {
      throw usage("A stack is one image, so name a file and not a folder");
    }
    List<InputFile> frames = joined(listEach(inputs, run));
    List<InputFile> weights = joined(listEach(weightInputs, run));
    if (!weights.isEmpty() && weights.size() != frames.size()) {
      throw usage(
          "--weights gives %d image(s) for %d frame(s); give a folder, a quoted glob or an @list"
              .formatted(weights.size(), frames.size()));
    }
    Partners partners = Partners.of(frames, weights);
    Chain chain =
        Chain.of(Bundles.one(joined(List.of(frames, partners.files()))))
            .then(new Stack(method, frames.size(), type, cut, decibels, List.of()));
    ImageSink sink =
        new ImageSink(hdus.applyTo(chain), target, tile()) {
          @Override
          public Outcome outcome() {
            String from = " from " + frames.size() + (frames.size() == 1 ? " frame" : " frames");
            return super.outcome()
                .with(from, Map.of("frames", frames.size()))
                .withEarlierWarnings(partners.warnings(weightInputs.size() > 1));
          }
        };
    if (coverage != null) {
      sink.addPlane(Stack.COVERAGE, countsTarget(target, coverage));
    }
    return sink.job();
  }

  /** The stack's codec may be one that the coverage's format lacks. */
  private static ImageTarget countsTarget(ImageTarget stack, String name) {
    boolean cog =
        stack.compression().cog() && ImageFormat.find(name).orElse(null) == ImageFormat.TIFF;
    return new ImageTarget(
        stack.conf(),
        name,
        stack.overwrite(),
        new Compression(Codec.DEFAULT, 0, cog),
        null,
        stack.command());
  }
}
