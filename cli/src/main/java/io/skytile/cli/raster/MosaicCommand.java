package io.skytile.cli.raster;

import io.skytile.cli.run.Session;
import io.skytile.solvers.internal.ops.coadd.Combine;
import io.skytile.solvers.internal.ops.coadd.Mosaic;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.GatherJob;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code mosaic} command. */
@Command(
    name = "mosaic",
    description = "Join map scenes into one image.",
    footer = {
      "  skytile mosaic scenes/ -o region.tif",
      "  skytile mosaic scenes/ -o region.tif --crs EPSG:3035 --resolution 20 --combine median"
    })
public final class MosaicCommand extends GatherCommand {
  @Option(
      names = "--combine",
      paramLabel = "TYPE",
      order = 1,
      description = "Where scenes overlap: last (default), first, mean, median, min or max.")
  private String combine = "last";

  private enum Overlap {
    LAST,
    FIRST,
    MEAN,
    MEDIAN,
    MIN,
    MAX
  }

  @Override
  protected RunFiles files() {
    return files(null, null);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Overlap overlap = choice("--combine", combine, Overlap.values());
    Combine chosen = overlap == Overlap.MEAN ? Combine.AVERAGE : Combine.valueOf(overlap.name());
    Mosaic mosaic =
        new Mosaic(grid().request(this, run.conf()), grid().kernel(this), chosen, outputType());
    Chain scenes = Chain.of(run.list(inputs()));
    return new GatherJob<>(
        run,
        scenes,
        mosaic,
        null,
        grid().files(run.conf()),
        outputs(target(run, session), Map.of()),
        tile());
  }
}
