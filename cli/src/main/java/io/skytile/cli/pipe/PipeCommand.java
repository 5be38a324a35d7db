package io.skytile.cli.pipe;

import io.skytile.cli.run.SameResults;
import io.skytile.cli.run.Session;
import io.skytile.solvers.internal.pipe.Outline;
import io.skytile.solvers.internal.pipe.Pipeline;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code skytile pipe}. */
@Command(
    name = "pipe",
    customSynopsis = "skytile pipe [OPTIONS] STEP ! STEP...",
    preprocessor = RunWideOptions.class,
    description = {
      "Run several commands as one job, each on the images of the one before.",
      "A step is a command with its own options. Only the first names inputs, and any may have -o."
    },
    footer = {
      "  skytile pipe calibrate night/ --cosmic-rays ! coadd -o deep.fits ! extract -o deep.csv",
      "  skytile pipe filter lee scenes/ --size 7 ! mosaic --crs EPSG:3035 --cog -o europe.tif",
      "  skytile pipe --file steps.txt night/ --resume"
    })
public final class PipeCommand extends StepsCommand {

  @SameResults
  @Option(
      names = "--plan",
      order = 2,
      description = "Check the steps and explain the passes. Runs nothing.")
  private boolean plan;

  private @Nullable Outline outline;

  @Override
  Outline outline() throws IOException {
    if (outline == null) {
      outline = Outline.of(List.copyOf(steps()));
    }
    return outline;
  }

  @Override
  protected RunFiles files() {
    return Objects.requireNonNull(outline).files();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Pipeline pipeline = new Pipeline(run, outline());
    return plan ? Job.done(pipeline.explanation()) : pipeline;
  }
}
