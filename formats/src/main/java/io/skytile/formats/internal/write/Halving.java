package io.skytile.formats.internal.write;

import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteOrder;

/**
 * Makes an overview from the level above it. A pixel is the mean of what it covers there, weighted
 * by area and without the missing samples, as GDAL's "average" has it.
 */
final class Halving {
  private final ImageSpec spec;
  private final Window large;
  private final Window small;
  private final Encoding stored;
  private double[] in = new double[0];
  private double[] out = new double[0];

  /** Takes the image itself, and the bounds of the two levels. */
  Halving(ImageSpec spec, Window large, Window small) {
    this.spec = spec;
    this.large = large;
    this.small = small;
    this.stored = new Encoding(spec.encoding().type(), 1, 0, spec.encoding().nodata());
  }

  /**
   * Writes the half of a tile.
   *
   * @param held the tile with the row and column before it, which an odd size makes a pixel reach
   * @param samples those of {@code held}, as they are stored
   */
  void write(Window tile, Window held, byte[] samples, RunWriter to) throws IOException {
    Window half =
        Window.between(tile.x() / 2, tile.y() / 2, (tile.right() + 1) / 2, (tile.bottom() + 1) / 2);
    // The mean of two palette indices, or of two phases, means nothing.
    if (stored.type().isComplex() || spec.metadata().colour().model() == Colour.Model.PALETTE) {
      to.writeStored(half, picked(half, held, samples));
      return;
    }
    int count = (int) held.area() * spec.bands();
    in = in.length < count ? new double[count] : in;
    out =
        out.length < half.area() * spec.bands()
            ? new double[(int) half.area() * spec.bands()]
            : out;
    SampleDecoder.toDoubles(samples, 0, ByteOrder.LITTLE_ENDIAN, stored, in, 0, count);
    Cover columns = Cover.of(half.x(), half.width(), large.width(), small.width(), held.x());
    Cover rows = Cover.of(half.y(), half.height(), large.height(), small.height(), held.y());
    int area = (int) held.area();
    boolean alpha = spec.metadata().colour().alpha() && (spec.bands() == 2 || spec.bands() == 4);
    for (int i = 0; alpha && i < count - area; i++) {
      in[i] = in[count - area + i % area] == 0 ? Double.NaN : in[i];
    }
    int at = 0;
    for (int band = 0; band < spec.bands(); band++) {
      for (int y = 0; y < half.height(); y++) {
        for (int x = 0; x < half.width(); x++) {
          out[at++] = mean(band * area, held.width(), columns, x, rows, y);
        }
      }
    }
    to.write(half, out);
  }

  private double mean(int start, int stride, Cover columns, int x, Cover rows, int y) {
    double sum = 0;
    double total = 0;
    for (int row = 0; row < rows.counts[y]; row++) {
      int from = start + (rows.firsts[y] + row) * stride + columns.firsts[x];
      for (int column = 0; column < columns.counts[x]; column++) {
        double value = in[from + column];
        if (!Double.isNaN(value)) {
          double weight =
              rows.weights[Cover.MOST * y + row] * columns.weights[Cover.MOST * x + column];
          sum += weight * value;
          total += weight;
        }
      }
    }
    if (!stored.type().isInteger()) {
      return sum / total;
    }
    // Beneath a transparent pixel, an image without a nodata value has 0.
    return total == 0 && stored.nodata() == null ? 0 : Math.floor(sum / total + 0.5);
  }

  private byte[] picked(Window half, Window held, byte[] samples) {
    int size = stored.type().bytes();
    byte[] picked = new byte[(int) half.area() * spec.bands() * size];
    for (int band = 0; band < spec.bands(); band++) {
      for (int y = 0; y < half.height(); y++) {
        int from =
            (band * held.height() + 2 * (half.y() + y) - held.y()) * held.width()
                + 2 * half.x()
                - held.x();
        int to = (band * half.height() + y) * half.width();
        SampleBytes.copyStrided(
            samples, from * size, 2 * size, picked, to * size, size, size, half.width());
      }
    }
    return picked;
  }

  /** Along one axis: the pixels that each new pixel covers, and how much of each. */
  private record Cover(int[] firsts, int[] counts, double[] weights) {
    static final int MOST = 3;

    static Cover of(int first, int count, long large, long small, int origin) {
      Cover cover = new Cover(new int[count], new int[count], new double[MOST * count]);
      for (int i = 0; i < count; i++) {
        // In units of 1 / small of an old pixel, the edges are whole numbers.
        long from = (first + i) * large;
        long to = from + large;
        cover.firsts[i] = (int) (from / small) - origin;
        for (long edge = from / small * small; edge < to; edge += small) {
          cover.weights[MOST * i + cover.counts[i]++] =
              (double) (Math.min(to, edge + small) - Math.max(from, edge)) / small;
        }
      }
      return cover;
    }
  }
}
