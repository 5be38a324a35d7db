package io.skytile.cli.raster;

import io.skytile.cli.run.RunFiles;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.raster.OutputType;
import io.skytile.solvers.internal.stack.Method;
import io.skytile.solvers.internal.stack.StackJob;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code stack} command. */
@Command(
    name = "stack",
    description = "Combines aligned frames pixel by pixel, leaving missing pixels out.",
    footer = {
      "  skytile stack median frames/ -o deep.fits",
      "  skytile stack clipped-mean frames/ --weights weights/ -o deep.fits --coverage count.fits"
    })
final class StackCommand extends RasterCommand {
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
      description = "One weight image for each frame, in the same order. May be repeated.")
  private List<String> weightInputs = new ArrayList<>();

  @Option(
      names = "--coverage",
      paramLabel = "FILE",
      order = 2,
      description = "Also write how many frames each pixel used.")
  private @Nullable String coverage;

  @Override
  protected RunFiles files() {
    return RunFiles.of(
        Stream.concat(inputs.stream(), weightInputs.stream()).toList(), output(), coverage);
  }

  @Override
  protected Job prepare(Configuration conf, Session session) throws IOException {
    Method method = choice("METHOD", methodName, Method.values());
    OutputType type = outputType();
    ImageTarget target = target(conf, session);
    if (target.isFolder() || (coverage != null && coverage.endsWith("/"))) {
      throw usage("A stack is one image, so name a file and not a folder");
    }
    List<InputFile> frames = joined(listEach(inputs, conf));
    List<InputFile> weights = joined(listEach(weightInputs, conf));
    if (!weights.isEmpty() && weights.size() != frames.size()) {
      throw usage(
          "--weights gives %d image(s) for %d frame(s); give a folder, a quoted glob or an @list"
              .formatted(weights.size(), frames.size()));
    }
    ImageTarget counts = coverage == null ? null : countsTarget(target, coverage);
    return new StackJob(
        new StackJob.Request(method, frames, weights, target, counts, type, tile()));
  }

  /** The stack's codec may be one that the coverage's format lacks. */
  private static ImageTarget countsTarget(ImageTarget stack, String name) {
    return new ImageTarget(
        stack.conf(), name, stack.overwrite(), Compression.DEFAULT, null, stack.command());
  }
}
