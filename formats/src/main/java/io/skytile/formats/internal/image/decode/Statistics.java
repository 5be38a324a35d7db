package io.skytile.formats.internal.image.decode;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteOrder;

/**
 * A summary of the samples that are finite and not missing, over all bands, in double precision.
 *
 * @param min NaN, like {@code max} and {@code mean}, if no sample is valid
 */
public record Statistics(long valid, double min, double max, double mean) {
  public static final Statistics EMPTY = new Statistics(0, Double.NaN, Double.NaN, Double.NaN);

  private static final int MAX_READ_BYTES = 16 << 20;
  private static final int BLOCK = 2048;

  /** A power of two that keeps a block's sum finite without changing a digit of it. */
  private static final double SHRINK = 0x1p-12;

  /** Of a window's stored samples as {@code encoding} reads them, in bounded memory. */
  public static Statistics of(ImageReader reader, Window window, Encoding encoding)
      throws IOException {
    int allBands = reader.info().bands();
    int most = MAX_READ_BYTES / encoding.type().bytes();
    int width = Math.min(window.width(), most);
    int bands = Math.min(allBands, most / width);
    int height = Math.min(window.height(), most / width / bands);
    byte[] stored = new byte[width * bands * height * encoding.type().bytes()];
    Statistics total = EMPTY;
    for (int y = window.y(); y < window.bottom(); y += height) {
      for (int x = window.x(); x < window.right(); x += width) {
        Window part = new Window(x, y, width, height).intersection(window);
        for (int band = 0; band < allBands; band += bands) {
          int count = Math.min(bands, allBands - band);
          reader.readStored(part, band, count, stored);
          total = total.plus(of(stored, encoding, (int) part.area() * count));
        }
      }
    }
    return total;
  }

  /** Of a window of a raster. */
  public static Statistics of(Raster raster, Window window) {
    double[] values = new double[Math.min(BLOCK, window.width())];
    Statistics total = EMPTY;
    for (int band = 0; band < raster.bands(); band++) {
      for (int y = window.y(); y < window.bottom(); y++) {
        for (int x = window.x(); x < window.right(); x += BLOCK) {
          int from = raster.index(x, y, band);
          int count = Math.min(BLOCK, window.right() - x);
          for (int i = 0; i < count; i++) {
            values[i] = raster.samples()[from + i];
          }
          total = total.plus(ofBlock(values, count));
        }
      }
    }
    return total;
  }

  /** Of the first {@code count} little-endian samples. */
  public static Statistics of(byte[] stored, Encoding encoding, int count) {
    double[] values = new double[Math.min(BLOCK, count)];
    Statistics total = EMPTY;
    for (int done = 0; done < count; done += BLOCK) {
      int part = Math.min(BLOCK, count - done);
      int from = done * encoding.type().bytes();
      SampleDecoder.toDoubles(stored, from, ByteOrder.LITTLE_ENDIAN, encoding, values, 0, part);
      total = total.plus(ofBlock(values, part));
    }
    return total;
  }

  private static Statistics ofBlock(double[] values, int count) {
    int valid = 0;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (int i = 0; i < count; i++) {
      double value = values[i];
      if (Double.isFinite(value)) {
        valid++;
        sum += value * SHRINK;
        if (value < min) {
          min = value;
        }
        if (value > max) {
          max = value;
        }
      }
    }
    return valid == 0 ? EMPTY : between(valid, min, max, sum / valid / SHRINK);
  }

  /** The summary of both sets of samples. */
  public Statistics plus(Statistics other) {
    if (valid == 0 || other.valid == 0) {
      return valid == 0 ? other : this;
    }
    long both = valid + other.valid;
    double share = (double) other.valid / both;
    // Halved, so that the difference of two huge means cannot overflow.
    double mixed = 2 * (mean / 2 + (other.mean / 2 - mean / 2) * share);
    return between(both, Math.min(min, other.min), Math.max(max, other.max), mixed);
  }

  /** Rounding must not carry the mean of a constant image away from its value. */
  private static Statistics between(long valid, double min, double max, double mean) {
    return new Statistics(valid, min, max, Math.max(min, Math.min(max, mean)));
  }
}
