package io.skytile.cli.raster;

import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.GatherJob;
import io.skytile.solvers.internal.run.RunFiles;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that resamples many images onto one grid, and combines them. */
abstract class GatherCommand extends RasterCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Files, folders, quoted globs, @lists or tile sets.")
  private List<String> inputs;

  @Option(
      names = "--plot",
      paramLabel = "PNG",
      order = 20,
      description = "Also draw how many inputs lie where.")
  private @Nullable String plot;

  @Mixin private GridOptions grid;

  /** Takes the names of further outputs, or null. */
  final RunFiles files(@Nullable String second, @Nullable String third) {
    if (output().endsWith("/")) {
      throw usage("The result is one image, so name a file and not a folder");
    }
    return RunFiles.of(inputs, output(), second, third, plot)
        .reading(grid.like())
        .ofIndependentInputs();
  }

  @Override
  public final StepRole role() {
    return StepRole.ONE_IMAGE;
  }

  final List<String> inputs() {
    return inputs;
  }

  final GridOptions grid() {
    return grid;
  }

  final GatherJob.Outputs outputs(ImageTarget image, Map<String, ImageTarget> planes) {
    return new GatherJob.Outputs(image, planes, plot);
  }
}
