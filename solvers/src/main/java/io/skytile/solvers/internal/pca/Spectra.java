package io.skytile.solvers.internal.pca;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The chosen bands of a tile, pixel by pixel, without rounding. The tile is held as it is stored,
 * and decoded a few pixels at a time, so that they are in cache when they are used.
 */
final class Spectra {
  private static final int BLOCK = 64;

  /** Keeps a block's bands out of each other's cache sets while it is transposed. */
  private static final int PITCH = BLOCK + 16;

  /** Pixels that lie together need no long reads, and a small tile stays in cache. */
  private static final int PIXEL_TILE_SAMPLES = 1 << 18;

  private static final long MOST_TILE_SAMPLES = 1 << 23;

  private final ImageSource reader;
  private final ImageInfo image;
  private final int[] bands;
  private final Encoding[] encodings;
  private final int sampleBytes;

  /** Whether a float holds each physical value exactly. */
  private final boolean narrow;

  private final boolean byPixel;
  private final float[] floats;
  private final float[] floatScratch;
  private final double[] doubles;
  private final double[] doubleScratch = new double[BLOCK];
  private byte[] stored = new byte[0];
  private int area;
  private int decodedBlock;

  /** The bands are 0-based and ascending. */
  Spectra(ImageSource reader, int[] bands) throws IOException {
    this.reader = reader;
    this.image = reader.info();
    this.bands = bands;
    this.encodings =
        Arrays.stream(bands)
            .mapToObj(band -> image.metadata().encodingOf(band, image.encoding()))
            .toArray(Encoding[]::new);
    SampleType type = image.encoding().type();
    this.sampleBytes = type.bytes();
    this.narrow =
        (sampleBytes <= 2 || type == SampleType.FLOAT32)
            && Arrays.stream(encodings).noneMatch(Encoding::isScaled);
    this.byPixel = narrow && reader.storesPixels();
    this.floats = new float[narrow ? BLOCK * bands.length + Centring.SLACK : 0];
    this.floatScratch = new float[byPixel ? BLOCK * image.bands() : PITCH * bands.length];
    this.doubles = new double[narrow ? 0 : BLOCK * bands.length];
  }

  /** The user's size, cut down to what a task should hold, or else one that suits the file. */
  TileSize tileSize(@Nullable TileSize wanted, int resultBands) {
    int depth = Math.max(image.bands(), resultBands);
    if (wanted == null && !byPixel) {
      return TileGrid.defaultSize(image.width(), depth);
    }
    int mostPixels = (int) Math.max(1, MOST_TILE_SAMPLES / depth);
    int width =
        Math.min(
            Math.min(image.width(), mostPixels), wanted == null ? image.width() : wanted.width());
    int height =
        wanted == null
            ? PIXEL_TILE_SAMPLES / depth / width
            : Math.min(wanted.height(), mostPixels / width);
    return new TileSize(width, Math.max(1, height));
  }

  /** Reads a window, whose pixels are then numbered in raster order. */
  void load(Window window) throws IOException {
    area = Math.toIntExact(window.area());
    int span = byPixel ? image.bands() : bands[bands.length - 1] - bands[0] + 1;
    int bytes = Math.toIntExact((long) area * span * sampleBytes);
    if (stored.length < bytes) {
      stored = new byte[bytes];
    }
    if (byPixel) {
      reader.readStoredPixels(window, stored);
    } else {
      reader.readStored(window, bands[0], span, stored);
    }
    decodedBlock = -1;
  }

  /** Writes a pixel's spectrum less the mean, and says whether it was complete. */
  boolean centre(int pixel, double[] mean, double[] out, int to) {
    int from = locate(pixel);
    return narrow
        ? Centring.subtract(floats, from, mean, out, to)
        : Centring.plainSubtract(doubles, from, mean, out, to);
  }

  boolean centre(int pixel, double[] mean, float[] out, int to) {
    int from = locate(pixel);
    return narrow
        ? Centring.subtract(floats, from, mean, out, to)
        : Centring.plainSubtract(doubles, from, mean, out, to);
  }

  private int locate(int pixel) {
    int block = pixel / BLOCK;
    if (block != decodedBlock) {
      int first = block * BLOCK;
      int count = Math.min(BLOCK, area - first);
      if (byPixel) {
        decodePixels(first, count);
      } else if (narrow) {
        decodeFloatPlanes(first, count);
      } else {
        decodeDoublePlanes(first, count);
      }
      decodedBlock = block;
    }
    return pixel % BLOCK * bands.length;
  }

  private void decodePixels(int first, int count) {
    int all = image.bands();
    float[] target = bands.length == all ? floats : floatScratch;
    SampleDecoder.toFloats(
        stored, first * all * sampleBytes, LITTLE_ENDIAN, encodings[0], target, 0, count * all);
    for (int start = 0; bands.length < all && start < bands.length; ) {
      int end = start + 1;
      while (end < bands.length && bands[end] == bands[end - 1] + 1) {
        end++;
      }
      for (int pixel = 0; pixel < count; pixel++) {
        System.arraycopy(
            floatScratch,
            pixel * all + bands[start],
            floats,
            pixel * bands.length + start,
            end - start);
      }
      start = end;
    }
  }

  private void decodeFloatPlanes(int first, int count) {
    for (int b = 0; b < bands.length; b++) {
      SampleDecoder.toFloats(
          stored,
          planeOffset(b, first),
          LITTLE_ENDIAN,
          encodings[b],
          floatScratch,
          b * PITCH,
          count);
    }
    for (int pixel = 0; pixel < count; pixel++) {
      int to = pixel * bands.length;
      for (int b = 0; b < bands.length; b++) {
        floats[to + b] = floatScratch[b * PITCH + pixel];
      }
    }
  }

  private void decodeDoublePlanes(int first, int count) {
    for (int b = 0; b < bands.length; b++) {
      SampleDecoder.toDoubles(
          stored, planeOffset(b, first), LITTLE_ENDIAN, encodings[b], doubleScratch, 0, count);
      for (int pixel = 0; pixel < count; pixel++) {
        doubles[pixel * bands.length + b] = doubleScratch[pixel];
      }
    }
  }

  private int planeOffset(int b, int pixel) {
    return ((bands[b] - bands[0]) * area + pixel) * sampleBytes;
  }
}
