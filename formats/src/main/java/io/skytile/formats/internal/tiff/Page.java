package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.FILL_ORDER_RIGHT_TO_LEFT;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_Y_CB_CR;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_FILL_ORDER;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_JPEG_TABLES;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;

import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/**
 * An IFD whose pixels can be read: the image, an overview or a mask.
 *
 * @param bitsReversed whether each stored byte has its least significant bit first
 */
record Page(
    Directory tags,
    Storage storage,
    SampleFormat format,
    Scheme scheme,
    int predictor,
    boolean bitsReversed) {

  /** Refuses, by name, whatever could not be decoded later. */
  static Page of(Directory tags, Consumer<String> warnings) throws IOException {
    ByteSource source = tags.file().source();
    Scheme scheme = Scheme.of(source, tags.number(TAG_COMPRESSION, Scheme.NONE.code()));
    Geometry geometry = Geometry.of(tags);
    SampleFormat format = SampleFormat.of(tags, geometry);
    if (scheme == Scheme.JPEG || scheme == Scheme.FAX) {
      Limits.WHOLE_CHUNK_BYTES.check(source, geometry.chunkBytes());
      boolean fits =
          scheme == Scheme.JPEG ? format.bits() == 8 : geometry.interleaved() * format.bits() == 1;
      if (!fits) {
        throw TiffFaults.unsupported(
            source,
            (scheme == Scheme.JPEG ? "JPEG" : "fax coding")
                + " of "
                + geometry.bands()
                + " band(s) of "
                + format.bits()
                + " bits");
      }
    }
    if (isYcbcr(tags, geometry) && (scheme != Scheme.JPEG || geometry.interleaved() != 3)) {
      throw TiffFaults.unsupported(
          source, "YCbCr, other than as JPEG with three interleaved bands,");
    }
    long predictor = scheme.predicts() ? tags.number(TAG_PREDICTOR, 0) : 0;
    int bits = format.bits();
    boolean wholeWords = bits >= Byte.SIZE && bits <= Long.SIZE && Integer.bitCount(bits) == 1;
    boolean realFloats = format.isFloat() && !format.type().isComplex();
    if (predictor != 0
        && predictor != Predictor.NONE
        && !(predictor == Predictor.HORIZONTAL && wholeWords)
        && !(predictor == Predictor.FLOATING_POINT && realFloats)) {
      throw TiffFaults.unsupported(
          source,
          "predictor " + predictor + " on " + bits + "-bit samples of format " + format.code());
    }
    return new Page(
        tags,
        new Storage(tags, geometry, scheme, warnings),
        format,
        scheme,
        (int) Math.max(predictor, Predictor.NONE),
        scheme != Scheme.JPEG && tags.number(TAG_FILL_ORDER, 1) == FILL_ORDER_RIGHT_TO_LEFT);
  }

  private static boolean isYcbcr(Directory tags, Geometry geometry) throws IOException {
    return geometry.bands() > 1
        && tags.number(TAG_PHOTOMETRIC_INTERPRETATION, 1) == PHOTOMETRIC_INTERPRETATION_Y_CB_CR;
  }

  Geometry geometry() {
    return storage.geometry();
  }

  ByteSource source() {
    return tags.file().source();
  }

  ByteOrder order() {
    return tags.file().order();
  }

  /** Reads stored bytes, with their bits in the usual order. */
  void read(long position, byte[] out, int offset, int length) throws IOException {
    source().read(position, out, offset, length);
    if (bitsReversed) {
      SampleBytes.reverseBits(out, offset, offset + length);
    }
  }

  Decompressor newDecompressor() throws IOException {
    return switch (scheme) {
      case LZW -> new LzwDecompressor();
      case DEFLATE -> new DeflateDecompressor();
      case ZSTD -> new ZstdDecompressor();
      case LZMA -> new LzmaDecompressor();
      case PACKBITS -> new PackBitsDecompressor();
      case JPEG ->
          new JpegDecompressor(geometry(), tags.bytes(TAG_JPEG_TABLES), isYcbcr(tags, geometry()));
      case FAX -> new FaxDecompressor(tags, geometry());
      case NONE -> throw new IllegalStateException("The image is not compressed");
    };
  }
}
