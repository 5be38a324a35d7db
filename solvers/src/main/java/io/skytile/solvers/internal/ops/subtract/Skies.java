package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.ops.background.CellEstimator;
import io.skytile.solvers.internal.ops.background.Cells;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The skies of the science and the reference. */
record Skies(SkyModel science, SkyModel reference) implements Serializable {
  /** What some rows hold: the cells that start there, and whether both images show a pixel. */
  record Part(List<Cells> science, List<Cells> reference, boolean overlaps)
      implements Serializable {}

  private static final MeshSettings MESH = MeshSettings.DEFAULT;

  /** Takes both images row of cells by row of cells, so that neither is read twice. */
  static Part measure(Exposure science, Exposure reference, Window rows) throws IOException {
    CellEstimator estimator = new CellEstimator(MESH);
    PixelCache sciencePixels = science.forMesh();
    PixelCache referencePixels = reference.forMesh();
    List<Cells> scienceCells = new ArrayList<>();
    List<Cells> referenceCells = new ArrayList<>();
    boolean overlaps = false;
    for (Tile tile : cellRows(science.bounds(), rows)) {
      Window core = tile.core();
      estimator.estimate(sciencePixels, core, null).ifPresent(scienceCells::add);
      estimator.estimate(referencePixels, core, null).ifPresent(referenceCells::add);
      for (int y = core.y(); !overlaps && y < core.bottom(); y++) {
        overlaps = overlap(science.pixels(y), reference.pixels(y));
      }
    }
    return new Part(scienceCells, referenceCells, overlaps);
  }

  /** The cells of the first plane of some strips. */
  static List<Cells> measure(Strips image, Window rows) throws IOException {
    PixelCache pixels =
        new PixelCache(
            image.bounds(),
            (window, out) -> image.read(0, window, out, 0),
            new PixelCache.Buffers());
    return new CellEstimator(MESH).estimate(pixels, cellRows(image.bounds(), rows), null);
  }

  static Skies of(Window image, List<Part> parts) {
    return new Skies(
        model(image, parts.stream().map(Part::science).toList()),
        model(image, parts.stream().map(Part::reference).toList()));
  }

  static SkyModel model(Window image, List<List<Cells>> regions) {
    return new SkyModel(image, MESH, regions.stream().flatMap(List::stream).toList());
  }

  private static TileGrid cellRows(Window image, Window rows) {
    return new TileGrid(image, rows, new TileSize(image.width(), MESH.cell().height()), 0, 0);
  }

  private static boolean overlap(float[] first, float[] second) {
    for (int x = 0; x < first.length; x++) {
      if (!Float.isNaN(first[x] + second[x])) {
        return true;
      }
    }
    return false;
  }
}
