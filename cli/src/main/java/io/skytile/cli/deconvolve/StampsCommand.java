package io.skytile.cli.deconvolve;

import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.cli.sky.PositionOptions;
import io.skytile.formats.internal.io.Locations;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.stamps.Catalog;
import io.skytile.solvers.internal.stamps.StampsJob;
import io.skytile.solvers.internal.stamps.StampsRequest;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Cuts stamps around a catalogue's sources. */
@Command(
    name = "stamps",
    description = "Cut stamps around a catalogue's sources, into a cube with a table of origins.",
    footer = {
      "  skytile stamps frame.fits --catalog galaxies.csv -o stamps.fits --subtract-sky",
      "  skytile stamps frame.fits --catalog stars.csv -o psf.fits --subtract-sky --stack",
      "  skytile stamps survey/ --catalog targets.csv --sky-columns ra,dec -o stamps.fits"
    })
public final class StampsCommand extends SkippingCommand {
  private static final int MAX_SIDE = 4096;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Images: files, folders, quoted globs, @lists or tile sets.")
  private List<String> inputs;

  @Option(
      names = "--catalog",
      required = true,
      paramLabel = "CATALOG",
      order = 1,
      description = "A CSV, text or FITS table with pixel or sky positions.")
  private String catalog;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "STAMPS.fits",
      order = 2,
      description = "The cube to write; a .npy file gets the pixels alone.")
  private String output;

  @Option(
      names = "--size",
      paramLabel = "N|WxH",
      order = 3,
      description = "The size of a stamp in pixels (default: 41).")
  private TileSize size = new TileSize(41, 41);

  @Option(
      names = "--subtract-sky",
      order = 4,
      description = "Subtract from each stamp the median of its border.")
  private boolean subtractSky;

  @Option(
      names = "--stack",
      order = 5,
      description = "Write one PSF: the median of the stamps, centred and scaled to equal flux.")
  private boolean stack;

  @Mixin private PositionOptions positions;

  @Override
  public StepRole role() {
    return StepRole.ONE_CUBE;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output).reading(catalog).ofIndependentInputs();
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    if (Math.max(size.width(), size.height()) > MAX_SIDE) {
      throw usage("--size must be at most " + MAX_SIDE);
    }
    Catalog.Columns columns = positions.columns();
    return new StampsJob(
        conf,
        new StampsRequest(
            run.list(inputs),
            Locations.resolve(catalog, conf),
            columns,
            size,
            subtractSky,
            stack,
            Locations.resolve(output, conf),
            run.overwrite(),
            run.policy(),
            session.history()));
  }
}
