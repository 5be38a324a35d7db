package io.skytile.solvers.internal.ops.coadd;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.solvers.internal.ops.background.Cells;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.ops.background.SkyMap;
import io.skytile.solvers.internal.ops.background.SkyModel;
import io.skytile.solvers.internal.ops.warp.WeightedPixels;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/**
 * A frame's sky and noise.
 *
 * @param variance of a pixel; with a weight map, of a pixel whose weight is 1
 */
public record FrameNoise(SkyModel sky, float variance) implements Serializable {
  private static final int CELL = 128;

  private record Part(List<Cells> cells, boolean weighted) implements Serializable {}

  /** Takes whether a weight map is scaled to the noise that the frame shows. */
  static FrameNoise of(Survey frame, boolean rescales) throws IOException {
    Window bounds = frame.images().get(0).bounds();
    TileSize cell = new TileSize(Math.min(CELL, bounds.width()), Math.min(CELL, bounds.height()));
    MeshSettings mesh = new MeshSettings(cell, MeshSettings.DEFAULT.filter(), 0);
    List<Part> parts = frame.pass((inputs, rows) -> part(inputs.get(0), rows, mesh));
    SkyModel sky =
        new SkyModel(bounds, mesh, parts.stream().flatMap(part -> part.cells().stream()).toList());
    float deviation = !parts.get(0).weighted() ? sky.globalRms() : rescales ? sky.mapScale() : 1;
    return new FrameNoise(sky, deviation * deviation);
  }

  private static Part part(ImageSource image, Window rows, MeshSettings mesh) throws IOException {
    WeightedPixels weighted = WeightedPixels.of(image);
    boolean hasWeights = weighted.weights() != null;
    PixelCache.Source pixels =
        new PixelCache.Source() {
          private float[] variances = new float[0];

          @Override
          public int bands() {
            return hasWeights ? 2 : 1;
          }

          @Override
          public void read(Window window, float[] out) throws IOException {
            int area = hasWeights ? (int) window.area() : 0;
            variances = variances.length < area ? new float[area] : variances;
            weighted.read(window, out, variances);
            for (int i = 0; i < area; i++) {
              out[area + i] = (float) Math.sqrt(variances[i]);
            }
          }
        };
    return new Part(SkyMap.cells(pixels, image.info().bounds(), rows, mesh), hasWeights);
  }
}
