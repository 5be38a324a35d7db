package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_ROWS_PER_STRIP;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_OFFSETS;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_T4_OPTIONS;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_T6_OPTIONS;

import com.github.jaiimageio.impl.plugins.tiff.TIFFImageReaderSpi;
import java.awt.image.DataBufferByte;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/**
 * The CCITT codecs for one-bit images, by JAI ImageIO. It gets each chunk as a small classic TIFF,
 * so that chunks of a BigTIFF decode too.
 */
final class FaxDecompressor implements Decompressor {
  private final ImageReader reader;
  private final List<String> complaints = new ArrayList<>();
  private final DirectoryWriter header = new DirectoryWriter(Integer.BYTES);
  private final int rowBytes;

  FaxDecompressor(Directory tags, Geometry geometry) throws IOException {
    this.reader = new TIFFImageReaderSpi().createReaderInstance();
    this.rowBytes = geometry.rowBytes();
    reader.addIIOReadWarningListener((source, warning) -> complaints.add(warning));
    header.longs(TAG_IMAGE_WIDTH, geometry.chunkWidth());
    header.shorts(TAG_BITS_PER_SAMPLE, 1);
    header.shorts(TAG_COMPRESSION, tags.required(TAG_COMPRESSION));
    // JAI would invert the stored bits of a min-is-white image.
    header.shorts(TAG_PHOTOMETRIC_INTERPRETATION, PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO);
    header.longs(TAG_T4_OPTIONS, tags.number(TAG_T4_OPTIONS, 0));
    header.longs(TAG_T6_OPTIONS, tags.number(TAG_T6_OPTIONS, 0));
    header.longs(TAG_STRIP_OFFSETS, 0);
  }

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    header.longs(TAG_IMAGE_LENGTH, room / rowBytes);
    header.longs(TAG_ROWS_PER_STRIP, room / rowBytes);
    header.longs(TAG_STRIP_BYTE_COUNTS, length);
    int start = DirectoryWriter.length(List.of(header), new byte[0]);
    header.longs(TAG_STRIP_OFFSETS, start);
    byte[] file =
        Arrays.copyOf(DirectoryWriter.toBytes(List.of(header), new byte[0]), start + length);
    System.arraycopy(in, offset, file, start, length);
    complaints.clear();
    try (ImageInputStream input = new MemoryCacheImageInputStream(new ByteArrayInputStream(file))) {
      reader.setInput(input, true, false);
      DataBufferByte bits = (DataBufferByte) reader.read(0).getRaster().getDataBuffer();
      if (!complaints.isEmpty()) {
        throw new CorruptChunkException(complaints.get(0));
      }
      System.arraycopy(bits.getData(), 0, out, 0, room);
      return room;
    } catch (RuntimeException refused) {
      throw new CorruptChunkException("its fax codes are malformed (" + refused + ")");
    }
  }

  @Override
  public void close() {
    reader.dispose();
  }
}
