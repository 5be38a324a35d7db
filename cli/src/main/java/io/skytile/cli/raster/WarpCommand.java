package io.skytile.cli.raster;

import io.skytile.cli.run.Session;
import io.skytile.solvers.internal.ops.warp.Warp;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code warp} command. */
@Command(
    name = "warp",
    description = "Resample images onto another grid, on the sky or on a map.",
    footer = {
      "  skytile warp scene.tif -o geographic.tif --crs EPSG:4326 --resampling cubic",
      "  skytile warp night/ -o registered/ --like reference.fits"
    })
public final class WarpCommand extends RasterCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Files, folders, quoted globs, @lists or tile sets.")
  private List<String> inputs;

  @Mixin private GridOptions grid;

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output()).reading(grid.like()).eachInputIfFolder();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    if (!grid.namesGrid()) {
      throw usage("Name the grid: give --like IMAGE or --crs CRS");
    }
    Warp warp = new Warp(grid.request(this, run.conf()), grid.kernel(this), outputType());
    Chain chain = run.images(run.list(inputs)).wholeFiles().then(warp);
    return new ImageSink(chain, target(run, session), tile(), grid.files(run.conf())).job();
  }
}
