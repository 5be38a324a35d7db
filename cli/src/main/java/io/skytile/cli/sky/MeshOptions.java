package io.skytile.cli.sky;

import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.tiling.TileSize;
import picocli.CommandLine.Option;

/** The options of the background mesh. */
final class MeshOptions {
  private static final int ORDER = 10;

  @Option(
      names = "--back-size",
      paramLabel = "WxH",
      order = ORDER,
      description = "Pixels of a background cell (default: ${DEFAULT-VALUE}).")
  private TileSize cell = MeshSettings.DEFAULT.cell();

  @Option(
      names = "--back-filter-size",
      paramLabel = "WxH",
      order = ORDER + 1,
      description = "Cells of the mesh's median filter (default: ${DEFAULT-VALUE}).")
  private TileSize filter = MeshSettings.DEFAULT.filter();

  @Option(
      names = "--back-filter-threshold",
      paramLabel = "T",
      order = ORDER + 2,
      description = "Leave cells that the filter would move by less (default: ${DEFAULT-VALUE}).")
  private double filterThreshold = MeshSettings.DEFAULT.filterThreshold();

  MeshSettings over(MeshSettings base, Given given) {
    return new MeshSettings(
        given.or("--back-size", cell, base.cell()),
        given.or("--back-filter-size", filter, base.filter()),
        given.or("--back-filter-threshold", filterThreshold, base.filterThreshold()),
        base.fixedSky());
  }

  MeshSettings settings() {
    return new MeshSettings(cell, filter, filterThreshold);
  }
}
