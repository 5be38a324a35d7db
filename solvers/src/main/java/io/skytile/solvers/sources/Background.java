package io.skytile.solvers.sources;

import io.skytile.solvers.internal.ops.background.CellEstimator;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.Serializable;

/** The sky of a raster and its noise, estimated on a mesh that starts at the raster's corner. */
public final class Background implements Serializable {
  private static final long serialVersionUID = 1;

  private final Window window;
  private final SkyModel model;

  private Background(Window window, SkyModel model) {
    this.window = window;
    this.model = model;
  }

  /** With cells of 64x64 pixels, smoothed over 3x3 cells. NaN pixels are left out. */
  public static Background estimate(Raster image) {
    MeshSettings mesh = MeshSettings.DEFAULT;
    return estimate(image, mesh.cell(), mesh.filter(), mesh.filterThreshold());
  }

  /**
   * With a mesh of your own.
   *
   * @param filter the median filter's size in cells, odd
   * @param filterThreshold the filter leaves alone a cell whose sky it would move by less
   */
  public static Background estimate(
      Raster image, TileSize cell, TileSize filter, double filterThreshold) {
    MeshSettings mesh = new MeshSettings(cell, filter, filterThreshold);
    PixelCache pixels = PixelCache.of(image);
    Window bounds = pixels.bounds();
    return InMemory.run(
        () ->
            new Background(
                image.window(),
                new SkyModel(
                    bounds,
                    mesh,
                    new CellEstimator(mesh).estimate(pixels, bounds, null).stream().toList())));
  }

  /** The median of the mesh. */
  public double globalSky() {
    return model.globalSky();
  }

  /** The median of the mesh's noise; always positive. */
  public double globalRms() {
    return model.globalRms();
  }

  public Raster skyMap() {
    return placed(model.skySurface().evaluate(atOrigin()));
  }

  public Raster rmsMap() {
    return placed(model.rmsSurface().evaluate(atOrigin()));
  }

  /** A new raster: {@code image}, which has the window of the estimate, less the sky. */
  public Raster subtractFrom(Raster image) {
    if (!image.window().equals(window) || image.bands() != 1) {
      throw new IllegalArgumentException(
          "The background is of one band of " + window + ", not of " + image.window());
    }
    return placed(model.skySurface().subtractFrom(new Raster(atOrigin(), 1, image.samples())));
  }

  private Window atOrigin() {
    return new Window(0, 0, window.width(), window.height());
  }

  private Raster placed(Raster values) {
    return new Raster(window, 1, values.samples());
  }
}
