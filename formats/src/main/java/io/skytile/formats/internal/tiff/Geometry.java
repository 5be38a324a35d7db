package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PLANAR_CONFIGURATION_PLANAR;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_ROWS_PER_STRIP;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_LENGTH;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_WIDTH;

import io.skytile.formats.internal.io.ByteSource;
import io.skytile.tiling.Window;
import java.io.IOException;

/**
 * How an image is cut into chunks, which are numbered row after row and plane after plane.
 *
 * @param planes the bands if each is stored apart, else 1
 * @param bits of one stored sample
 */
record Geometry(
    int width,
    int height,
    int bands,
    int planes,
    int bits,
    boolean tiled,
    int chunkWidth,
    int chunkHeight) {
  private static final int TAG_IMAGE_DEPTH = 32997;
  private static final int MOST_BITS = 128;

  static Geometry of(Directory tags) throws IOException {
    ByteSource source = tags.file().source();
    int width = Limits.SIDE.check(source, tags.required(TAG_IMAGE_WIDTH));
    int height = Limits.SIDE.check(source, tags.required(TAG_IMAGE_LENGTH));
    int bands = Limits.BANDS.check(source, tags.number(TAG_SAMPLES_PER_PIXEL, 1));
    if (tags.number(TAG_IMAGE_DEPTH, 1) != 1) {
      throw TiffFaults.unsupported(source, "a volume (tag ImageDepth)");
    }
    boolean tiled = tags.has(TAG_TILE_WIDTH);
    long rows = tags.number(TAG_ROWS_PER_STRIP, 0);
    int stripRows = rows <= 0 || rows > height ? height : (int) rows;
    int chunkWidth = tiled ? Limits.SIDE.check(source, tags.required(TAG_TILE_WIDTH)) : width;
    int chunkHeight = tiled ? Limits.SIDE.check(source, tags.required(TAG_TILE_LENGTH)) : stripRows;
    if (width == 0 || height == 0 || bands == 0 || chunkWidth == 0 || chunkHeight == 0) {
      throw TiffFaults.damaged(source, "its image or its tiles have a size of 0");
    }
    long bits =
        commonValue(tags, TAG_BITS_PER_SAMPLE, bands, "a different number of bits in each band");
    if (bits < 1 || bits > MOST_BITS) {
      throw TiffFaults.unsupported(source, "a sample of " + bits + " bits");
    }
    boolean planar = tags.number(TAG_PLANAR_CONFIGURATION, 1) == PLANAR_CONFIGURATION_PLANAR;
    Geometry geometry =
        new Geometry(
            width, height, bands, planar ? bands : 1, (int) bits, tiled, chunkWidth, chunkHeight);
    geometry.checkLimits(source);
    return geometry;
  }

  /** The value that a tag gives every band; 1 if it is absent. */
  static long commonValue(Directory tags, int tag, int bands, String ifMixed) throws IOException {
    if (!tags.has(tag)) {
      return 1;
    }
    long[] values = tags.numbers(tag, 0, (int) Math.min(bands, tags.count(tag)));
    for (long value : values) {
      if (value != values[0]) {
        throw TiffFaults.unsupported(tags.file().source(), ifMixed);
      }
    }
    return values[0];
  }

  private void checkLimits(ByteSource source) throws IOException {
    // Narrow samples widen to at least a byte.
    Limits.ROW_BYTES.check(source, (long) chunkWidth * interleaved() * ((bits + 7) / 8));
    if (tiled) {
      Limits.TILE_BYTES.check(source, chunkBytes());
    }
    long inPlane = Limits.CHUNKS.check(source, (long) across() * down());
    Limits.CHUNKS.check(source, inPlane * planes);
  }

  /** The bands in one chunk. */
  int interleaved() {
    return bands / planes;
  }

  int across() {
    return (width + chunkWidth - 1) / chunkWidth;
  }

  int down() {
    return (height + chunkHeight - 1) / chunkHeight;
  }

  int chunks() {
    return across() * down() * planes;
  }

  int chunk(int plane, int row, int column) {
    return (plane * down() + row) * across() + column;
  }

  int firstBand(int chunk) {
    return chunk / (across() * down());
  }

  /** A chunk's pixels, without the padding of an edge tile. */
  Window window(int chunk) {
    int x = chunk % across() * chunkWidth;
    int y = chunk / across() % down() * chunkHeight;
    return new Window(x, y, Math.min(chunkWidth, width - x), Math.min(chunkHeight, height - y));
  }

  /** The stored bytes of the first {@code pixels} of a chunk's row. */
  int bytes(int pixels) {
    return (int) (((long) pixels * interleaved() * bits + 7) / 8);
  }

  int rowBytes() {
    return bytes(chunkWidth);
  }

  /** The decoded size of a chunk of full height. */
  long chunkBytes() {
    return (long) rowBytes() * chunkHeight;
  }

  /** The same image as one strip for each plane. */
  Geometry asOneStrip() {
    return new Geometry(width, height, bands, planes, bits, false, width, height);
  }

  /** A chunk as messages name it. */
  String name(int chunk) {
    Window at = window(chunk);
    return tiled
        ? "tile " + chunk + " (at column " + at.x() + ", row " + at.y() + ")"
        : "strip " + chunk + " (at row " + at.y() + ")";
  }
}
