package io.skytile.solvers.internal.photometry;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.photometry.Targets.OnFrame;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;

/** Measures the positions of one region. Those that lie close together share one read. */
final class RegionMeasures {
  static final TileSize USUAL_TILE = new TileSize(4096, 128);

  /** Reading across a gap of so many pixels costs about as much as beginning another row. */
  private static final int WIDEST_GAP = 256;

  private final ImageSource frame;
  private final ApertureSettings settings;
  private final OnFrame positions;
  private final Patch patch;

  RegionMeasures(ImageSource frame, ApertureSettings settings, OnFrame positions, Patch patch) {
    this.frame = frame;
    this.settings = settings;
    this.positions = positions;
    this.patch = patch;
  }

  static int pixel(double coordinate) {
    return (int) Math.floor(coordinate + 0.5);
  }

  /** {@link Meter#valuesOf} values for each position, in their order. */
  double[] measure(TileSize tile) throws IOException {
    double[] values = new double[Math.multiplyExact(positions.size(), Meter.valuesOf(settings))];
    if (positions.size() == 0) {
      return values;
    }
    double stated = Cards.of(frame.info().metadata().cards()).number("SATURATE").orElse(0);
    Meter meter =
        new Meter(
            settings,
            FrameNoise.of(frame, settings, patch),
            stated > 0 ? stated : Double.POSITIVE_INFINITY);
    long[] order = new long[positions.size()];
    for (int i = 0; i < order.length; i++) {
      order[i] = key(pixel(positions.y()[i]) / tile.height(), i);
    }
    Arrays.sort(order);
    for (int from = 0, to = 0; from < order.length; from = to) {
      int strip = place(order[from]);
      for (; to < order.length && place(order[to]) == strip; to++) {
        order[to] = key(pixel(positions.x()[(int) order[to]]), (int) order[to]);
      }
      Arrays.sort(order, from, to);
      measureStrip(Arrays.copyOfRange(order, from, to), tile.width(), meter, values);
    }
    return values;
  }

  /** Takes the positions of some rows, from left to right. */
  private void measureStrip(long[] order, int widest, Meter meter, double[] values)
      throws IOException {
    int reach = settings.reach();
    int each = Meter.valuesOf(settings);
    Window image = frame.info().bounds();
    for (int from = 0, to = 0; from < order.length; from = to) {
      int left = place(order[from]);
      int right = left;
      int top = Integer.MAX_VALUE;
      int bottom = 0;
      while (to < order.length
          && place(order[to]) - right <= WIDEST_GAP + 2 * reach
          && place(order[to]) - left < widest) {
        int row = pixel(positions.y()[(int) order[to]]);
        top = Math.min(top, row);
        bottom = Math.max(bottom, row);
        right = place(order[to++]);
      }
      patch.read(
          frame,
          Window.between(
              Math.max(0, left - reach),
              Math.max(0, top - reach),
              Math.min(image.width(), right + reach + 1),
              Math.min(image.height(), bottom + reach + 1)),
          settings.maskBits());
      for (int next = from; next < to; next++) {
        int i = (int) order[next];
        meter.measure(patch, positions.x()[i], positions.y()[i], values, i * each);
      }
    }
  }

  /** Sorts by a place, and keeps a position's index in its lower half. */
  private static long key(int place, int index) {
    return (long) place << Integer.SIZE | index;
  }

  private static int place(long key) {
    return (int) (key >> Integer.SIZE);
  }
}
