package io.skytile.solvers.internal.stamps;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.tiling.TileSize;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * What to cut, and where to put it.
 *
 * @param policy what becomes of a bad input
 * @param stack whether to write one PSF, stacked from the stamps, in place of the cube
 * @param commandLine recorded in the output
 */
public record StampsRequest(
    List<InputFile> inputs,
    Path catalog,
    Catalog.Columns columns,
    TileSize size,
    boolean subtractSky,
    boolean stack,
    Path output,
    boolean overwrite,
    RunPolicy policy,
    String commandLine) {}
