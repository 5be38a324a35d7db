package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.measure.Camera;
import io.skytile.solvers.internal.extract.measure.Measurement;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Made-up frames, and their extraction in memory under any cut into regions and tiles. */
public final class Frames {
  private Frames() {}

  /** Adds a thin, bright line from the first pixel towards the last. */
  public static Raster withTrail(Raster frame) {
    Window all = frame.window();
    for (int x = 10; x < all.width() - 10; x++) {
      int y = 5 + (int) ((long) x * (all.height() - 10) / all.width());
      for (int dy = -1; dy <= 1; dy++) {
        frame.samples()[frame.index(x, y + dy, 0)] += 80;
      }
    }
    return frame;
  }

  static List<Measurement> extract(Raster frame) throws IOException {
    return extract(frame, ExtractSettings.DEFAULT, null, frame.window().height());
  }

  static List<Measurement> extract(
      Raster frame, ExtractSettings settings, TileSize tile, int regionRows) throws IOException {
    Window image = frame.window();
    List<Window> regions = new ArrayList<>();
    for (int y = 0; y < image.height(); y += regionRows) {
      regions.add(new Window(0, y, image.width(), Math.min(regionRows, image.height() - y)));
    }
    FramePasses cut =
        new FramePasses() {
          @Override
          public Window image() {
            return image;
          }

          @Override
          public List<Window> rows() {
            return regions;
          }

          @Override
          public <I, R> List<R> map(List<I> inputs, Step<I, R> step) throws IOException {
            RegionWork.Workspace workspace = new RegionWork.Workspace();
            List<R> results = new ArrayList<>();
            for (int i = 0; i < regions.size(); i++) {
              RegionWork work =
                  new RegionWork(
                      image, PixelCache.Source.of(frame), null, regions.get(i), tile, workspace);
              results.add(step.apply(work, inputs.get(i)));
            }
            return results;
          }
        };
    return Extraction.measure(cut, settings, new Camera(50_000, settings.photometry().gain()));
  }
}
