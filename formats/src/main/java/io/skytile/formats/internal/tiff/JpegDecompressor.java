package io.skytile.formats.internal.tiff;

import java.awt.Rectangle;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Eight-bit JPEG, by the JDK's libjpeg. The TIFF's tags, not the stream, name the colour space. */
final class JpegDecompressor implements Decompressor {
  /** The start and end markers. */
  private static final int MARKER_BYTES = 2;

  private final ImageReader reader = jdkReader();
  private final List<String> complaints = new ArrayList<>();
  private final Geometry geometry;
  private final byte[] tables;
  private final boolean ycbcr;

  JpegDecompressor(Geometry geometry, byte[] tables, boolean ycbcr) {
    this.geometry = geometry;
    this.tables = tables;
    this.ycbcr = ycbcr;
    // Libjpeg only warns of missing data, and makes up grey pixels.
    reader.addIIOReadWarningListener((source, warning) -> complaints.add(warning));
  }

  private static ImageReader jdkReader() {
    Iterator<ImageReader> readers = ImageIO.getImageReadersByFormatName("jpeg");
    ImageReader reader = readers.next();
    while (!"java.desktop".equals(reader.getClass().getModule().getName())) {
      reader = readers.next();
    }
    return reader;
  }

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    Raster raster = read(withTables(in, offset, length));
    if (raster.getNumBands() != geometry.interleaved()) {
      throw new CorruptChunkException("its JPEG has " + raster.getNumBands() + " band(s)");
    }
    int width = geometry.chunkWidth();
    int rows = Math.min(raster.getHeight(), room / geometry.rowBytes());
    int[] row = new int[geometry.rowBytes()];
    for (int y = 0; y < rows; y++) {
      raster.getPixels(0, y, width, 1, row);
      if (ycbcr) {
        toRgb(row);
      }
      for (int i = 0; i < row.length; i++) {
        out[y * row.length + i] = (byte) row[i];
      }
    }
    return rows * row.length;
  }

  /** Joins the shared tables, without their end marker, to the chunk without its start marker. */
  private byte[] withTables(byte[] in, int offset, int length) {
    if (tables.length <= 2 * MARKER_BYTES || length <= MARKER_BYTES) {
      return Arrays.copyOfRange(in, offset, offset + length);
    }
    int joint = tables.length - MARKER_BYTES;
    byte[] stream = Arrays.copyOf(tables, joint + length - MARKER_BYTES);
    System.arraycopy(in, offset + MARKER_BYTES, stream, joint, length - MARKER_BYTES);
    return stream;
  }

  private Raster read(byte[] stream) throws IOException {
    complaints.clear();
    try (ImageInputStream input =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(stream))) {
      reader.setInput(input, true, true);
      int width = reader.getWidth(0);
      int height = reader.getHeight(0);
      if (width != geometry.chunkWidth()
          || (long) width * height > Limits.WHOLE_CHUNK_BYTES.most()) {
        throw new CorruptChunkException("its JPEG has " + width + "x" + height + " pixels");
      }
      ImageReadParam rows = reader.getDefaultReadParam();
      rows.setSourceRegion(new Rectangle(width, Math.min(height, geometry.chunkHeight())));
      Raster raster = reader.readRaster(0, rows);
      for (String complaint : complaints) {
        if (complaint.matches("(?is).*(corrupt|premature|truncated|invalid sos|inconsistent).*")) {
          throw new CorruptChunkException(complaint);
        }
      }
      return raster;
    } catch (RuntimeException refused) {
      throw new CorruptChunkException("its JPEG is malformed (" + refused + ")");
    }
  }

  /** JFIF's conversion, in the 16-bit fixed point that libjpeg uses. */
  private static void toRgb(int[] row) {
    int half = 1 << 15;
    for (int i = 0; i < row.length; i += 3) {
      int luma = row[i];
      int blue = row[i + 1] - 128;
      int red = row[i + 2] - 128;
      row[i] = clamp(luma + ((91_881 * red + half) >> 16));
      row[i + 1] = clamp(luma + ((-22_554 * blue - 46_802 * red + half) >> 16));
      row[i + 2] = clamp(luma + ((116_130 * blue + half) >> 16));
    }
  }

  private static int clamp(int level) {
    return Math.max(0, Math.min(255, level));
  }

  @Override
  public void close() {
    reader.dispose();
  }
}
