package io.skytile.solvers.internal.stamps;

import io.skytile.tiling.TileSize;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * What to cut, and where to put it.
 *
 * @param inputs as the user typed them
 * @param stack whether to write one PSF, stacked from the stamps, in place of the cube
 * @param commandLine recorded in the output
 */
public record StampsRequest(
    List<String> inputs,
    Path catalog,
    Catalog.Columns columns,
    TileSize size,
    boolean subtractSky,
    boolean stack,
    Path output,
    boolean overwrite,
    String commandLine) {}
