package io.skytile.solvers.internal.photometry;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.photometry.Targets.OnFrame;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Measures the positions of one region. Those that lie close together share one read. */
final class RegionMeasures {
  static final TileSize USUAL_TILE = new TileSize(4096, 128);

  /** Reading across a gap of so many pixels costs about as much as beginning another row. */
  private static final int WIDEST_GAP = 256;

  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private final ImageSource frame;
  private final ApertureSettings settings;
  private final OnFrame positions;
  private final int[] columns;
  private final Patch patch;

  RegionMeasures(ImageSource frame, ApertureSettings settings, OnFrame positions, Patch patch) {
    this.frame = frame;
    this.settings = settings;
    this.positions = positions;
    this.columns = pixels(positions.x(), 1);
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
    int[] strips = pixels(positions.y(), tile.height());
    int[] order = sortedBy(strips, sortedBy(columns, IntStream.range(0, strips.length).toArray()));
    for (int from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && strips[order[to]] == strips[order[from]]) {
        to++;
      }
      measureStrip(Arrays.copyOfRange(order, from, to), tile.width(), meter, values);
    }
    return values;
  }

  /** Takes the positions of some rows, from left to right. */
  private void measureStrip(int[] order, int widest, Meter meter, double[] values)
      throws IOException {
    int reach = settings.reach();
    Window image = frame.info().bounds();
    for (int from = 0, to = 0; from < order.length; from = to) {
      int left = columns[order[from]];
      int right = left;
      int top = Integer.MAX_VALUE;
      int bottom = 0;
      while (to < order.length
          && columns[order[to]] - right <= WIDEST_GAP + 2 * reach
          && columns[order[to]] - left < widest) {
        int row = pixel(positions.y()[order[to]]);
        top = Math.min(top, row);
        bottom = Math.max(bottom, row);
        right = columns[order[to++]];
      }
      patch.read(
          frame,
          Window.between(
              Math.max(0, left - reach),
              Math.max(0, top - reach),
              Math.min(image.width(), right + reach + 1),
              Math.min(image.height(), bottom + reach + 1)),
          settings.maskBits());
      measureOnPatch(order, from, to, meter, values);
    }
  }

  /** Apart from the reading, which the JIT would else compile again with this loop. */
  private void measureOnPatch(int[] order, int from, int to, Meter meter, double[] values) {
    int each = Meter.valuesOf(settings);
    for (int next = from; next < to; next++) {
      int i = order[next];
      meter.measure(patch, positions.x()[i], positions.y()[i], values, i * each);
    }
  }

  /** Which run of {@code step} pixels each coordinate lies in. */
  private static int[] pixels(double[] coordinates, int step) {
    int[] runs = new int[coordinates.length];
    for (int i = 0; i < runs.length; i++) {
      runs[i] = pixel(coordinates[i]) / step;
    }
    return runs;
  }

  /**
   * A stable sort of indexes by keys that are not negative. It counts digits, since the JDK's sort
   * takes longer to compile than a short run takes to measure.
   */
  private static int[] sortedBy(int[] keys, int[] indexes) {
    int bits = 0;
    for (int key : keys) {
      bits |= key;
    }
    int[] order = indexes;
    for (int shift = 0; shift < Integer.SIZE && bits >> shift != 0; shift += DIGIT_BITS) {
      order = sortedByDigit(keys, shift, order);
    }
    return order;
  }

  private static int[] sortedByDigit(int[] keys, int shift, int[] indexes) {
    int[] starts = new int[DIGITS + 1];
    for (int key : keys) {
      starts[(key >> shift) % DIGITS + 1]++;
    }
    for (int digit = 0; digit < DIGITS; digit++) {
      starts[digit + 1] += starts[digit];
    }
    int[] sorted = new int[indexes.length];
    for (int index : indexes) {
      sorted[starts[(keys[index] >> shift) % DIGITS]++] = index;
    }
    return sorted;
  }
}
