package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * Makes strips from the difference of two filtered images without their skies, and its variance.
 */
final class FilteredPair implements Strips.Maker {
  /** A squared kernel is cut where it holds this share of its sum. */
  private static final double KEPT_POWER = 0.99999;

  private final Side science;
  private final Side reference;
  private final float registration;
  private final List<DoubleBinaryOperator> planes;
  private final Window bounds;

  /** The last two give a pixel of each plane from the difference, or NaN, and its variance. */
  FilteredPair(
      Zogy.Filters filters,
      SkyNoise science,
      SkyNoise reference,
      double fluxRatio,
      double registration,
      DoubleBinaryOperator first,
      DoubleBinaryOperator second) {
    this.bounds = science.bounds();
    this.science = new Side(filters.science(), science, reference, fluxRatio);
    this.reference = new Side(filters.reference(), reference, science, 1 / fluxRatio);
    this.registration = (float) registration;
    this.planes = List.of(first, second);
  }

  @Override
  public void make(Window strip, float[][][] out) throws IOException {
    science.filter(strip);
    reference.filter(strip);
    for (int row = 0; row < strip.height(); row++) {
      float[] inScience = science.image.pixels(strip.y() + row);
      float[] inReference = reference.image.pixels(strip.y() + row);
      for (int x = 0; x < strip.width(); x++) {
        int at = science.filtered.index(x, row);
        boolean missing =
            onBorder(x, bounds.width())
                || onBorder(strip.y() + row, bounds.height())
                || Float.isNaN(inScience[x])
                || Float.isNaN(inReference[x]);
        float value =
            missing ? Float.NaN : science.filtered.values[at] - reference.filtered.values[at];
        float variance = science.variance(at) + reference.variance(at);
        out[0][row][x] = (float) planes.get(0).applyAsDouble(value, variance);
        out[1][row][x] = (float) planes.get(1).applyAsDouble(value, variance);
      }
    }
  }

  private static boolean onBorder(int place, int size) {
    return place < Matching.BORDER || place >= size - Matching.BORDER;
  }

  /** One image under its kernel. */
  private final class Side {
    private final SkyNoise image;
    private final SkyNoise other;
    private final float fromOther;
    private final Stencil kernel;
    private final Stencil squares;
    private final Sheet pixels = new Sheet(bounds.width(), Strips.HEIGHT, Zogy.RADIUS + 1);
    private final Sheet variances = new Sheet(bounds.width(), Strips.HEIGHT, Zogy.RADIUS + 1);
    private final Sheet filtered = new Sheet(bounds.width(), Strips.HEIGHT, 1);
    private final Sheet filteredVariances = new Sheet(bounds.width(), Strips.HEIGHT, 1);

    Side(Square weights, SkyNoise image, SkyNoise other, double fromOther) {
      this.image = image;
      this.other = other;
      this.fromOther = (float) fromOther;
      this.kernel = new Stencil(weights);
      Square squared = weights.squared();
      this.squares = new Stencil(squared.cut(squared.radiusHolding(KEPT_POWER)));
    }

    void filter(Window strip) throws IOException {
      for (int row = -pixels.margin; row < strip.height() + Zogy.RADIUS; row++) {
        if (bounds.contains(0, strip.y() + row)) {
          load(strip.y() + row, row);
        } else {
          pixels.clear(row);
          variances.clear(row);
        }
      }
      // The steps from the pixels before need one more column and row.
      kernel.apply(pixels, filtered, new Window(-1, -1, strip.width() + 1, strip.height() + 1));
      squares.apply(variances, filteredVariances, new Window(0, 0, strip.width(), strip.height()));
    }

    /** A missing pixel takes the other image's light, so that a star with a hole nearly cancels. */
    private void load(int y, int row) throws IOException {
      int width = bounds.width();
      variances.put(row, image.variance(y, 0, width));
      float[] values = image.pixels(y);
      float[] sky = image.sky(y, 0, width);
      float[] others = other.pixels(y);
      float[] otherSky = other.sky(y, 0, width);
      for (int x = 0, at = pixels.index(0, row); x < width; x++, at++) {
        float light = values[x] - sky[x];
        if (Float.isNaN(light)) {
          light = Float.isNaN(others[x]) ? 0 : fromOther * (others[x] - otherSky[x]);
          variances.values[at] = 0;
        }
        pixels.values[at] = light;
      }
    }

    /** With what an error of registration adds. */
    float variance(int at) {
      float across = registration * (filtered.values[at] - filtered.values[at - 1]);
      float down = registration * (filtered.values[at] - filtered.values[at - filtered.stride]);
      return filteredVariances.values[at] + across * across + down * down;
    }
  }
}
