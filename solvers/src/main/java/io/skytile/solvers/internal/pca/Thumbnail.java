package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.plot.LineChart;
import io.skytile.solvers.internal.plot.Pictures;
import io.skytile.solvers.internal.run.RegionInTask;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A sparse grid of pixels from a region's first three components, for the plot. */
final class Thumbnail implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_SIDE = 600;
  private static final int CHANNELS = 3;

  /** The share of pixels that is black in a channel, and as many that are at full strength. */
  private static final double CLIPPED = 0.02;

  private final int step;
  private final int width;
  private final int top;
  private final float[][] channels;
  private int components;

  Thumbnail(ImageInfo image, Window rows) {
    step = Math.max(image.width() - 1, image.height() - 1) / LONGEST_SIDE + 1;
    width = firstAtOrAfter(image.width());
    top = firstAtOrAfter(rows.y());
    channels = new float[CHANNELS][width * (firstAtOrAfter(rows.bottom()) - top)];
  }

  /** The {@link TileWatch} of a region of a {@link Projection}. */
  static Thumbnail see(RegionInTask region, Window tile, @Nullable Thumbnail before)
      throws IOException {
    Thumbnail part = before != null ? before : new Thumbnail(region.source().info(), region.rows());
    part.add(((Projector) region.source()).components(tile));
    return part;
  }

  /** For a region that is not written. */
  static Thumbnail of(RegionInTask region) throws IOException {
    Projector source = (Projector) region.source();
    Thumbnail part = new Thumbnail(source.info(), region.rows());
    for (Tile tile : new TileGrid(region.rows(), region.rows(), source.tileSize(), 0, 0)) {
      part.add(source.components(tile.core()));
    }
    return part;
  }

  private void add(Raster scores) {
    Window tile = scores.window();
    components = Math.min(CHANNELS, scores.bands());
    for (int channel = 0; channel < CHANNELS; channel++) {
      int band = Math.min(channel, components - 1);
      for (int y = firstAtOrAfter(tile.y()); y < firstAtOrAfter(tile.bottom()); y++) {
        for (int x = firstAtOrAfter(tile.x()); x < firstAtOrAfter(tile.right()); x++) {
          channels[channel][(y - top) * width + x] =
              scores.samples()[scores.index(x * step, y * step, band)];
        }
      }
    }
  }

  /**
   * The scree plot beside the picture that one scene's thumbnails make up.
   *
   * @param bottomUp whether the first row is the lowest, as on the sky
   */
  static byte[] plot(Axes axes, List<Thumbnail> parts, boolean bottomUp) throws IOException {
    double[] shown =
        IntStream.range(0, axes.eigenvalues().length)
            .mapToDouble(k -> Math.pow(axes.deviation(k), 2))
            .toArray();
    BufferedImage scree =
        new LineChart("Scree plot", "Component", "Eigenvalue").logarithmic().add("", shown).draw();
    if (parts.isEmpty()) {
      return Pictures.png(scree);
    }
    String title =
        List.of("Component 1", "Components 1, 2, 2 as RGB", "Components 1, 2, 3 as RGB")
            .get(parts.get(0).components - 1);
    return Pictures.png(
        Pictures.sideBySide(scree, Pictures.panel(title, picture(parts, bottomUp))));
  }

  private static BufferedImage picture(List<Thumbnail> parts, boolean bottomUp) {
    int width = parts.get(0).width;
    int[] colours = new int[parts.stream().mapToInt(part -> part.channels[0].length).sum()];
    for (int channel = 0; channel < CHANNELS; channel++) {
      float[] values = new float[colours.length];
      for (Thumbnail part : parts) {
        System.arraycopy(
            part.channels[channel], 0, values, part.top * width, part.channels[channel].length);
      }
      double[] sorted =
          IntStream.range(0, values.length)
              .mapToDouble(i -> values[i])
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      int clipped = (int) (CLIPPED * sorted.length);
      double black = sorted.length == 0 ? 0 : sorted[clipped];
      double range = sorted.length == 0 ? 0 : sorted[sorted.length - 1 - clipped] - black;
      for (int i = 0; i < values.length; i++) {
        double level = range == 0 ? 0.5 : Math.max(0, Math.min(1, (values[i] - black) / range));
        colours[i] = colours[i] << 8 | (Float.isNaN(values[i]) ? 255 : (int) (255 * level));
      }
    }
    int height = colours.length / width;
    BufferedImage picture = Pictures.blank(width, height);
    for (int y = 0; y < height; y++) {
      picture.setRGB(0, bottomUp ? height - 1 - y : y, width, 1, colours, y * width, width);
    }
    return picture;
  }

  private int firstAtOrAfter(int position) {
    return (position + step - 1) / step;
  }
}
