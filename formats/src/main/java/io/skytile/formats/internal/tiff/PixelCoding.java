package io.skytile.formats.internal.tiff;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_REDUCED_RESOLUTION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.NEW_SUBFILE_TYPE_TRANSPARENCY;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_TRANSPARENCY_MASK;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PLANAR_CONFIGURATION_CHUNKY;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLE_FORMAT;

import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How one IFD stores pixels: its tags, and the encoder of its strips or tiles. */
record PixelCoding(SampleType type, int bands, Scheme scheme, int predictor, boolean isMask)
    implements Serializable {
  /** One bit for each pixel. Masks are mostly even, so they are always compressed. */
  static final PixelCoding MASK =
      new PixelCoding(SampleType.UINT8, 1, Scheme.DEFLATE, Predictor.NONE, true);

  /**
   * Differences mean nothing for some samples, and old libtiffs refuse them for 64-bit integers.
   */
  static PixelCoding of(ImageSpec spec) {
    Scheme scheme =
        switch (spec.compression().codec()) {
          case DEFLATE -> Scheme.DEFLATE;
          case ZSTD -> Scheme.ZSTD;
          case LZW -> Scheme.LZW;
          default -> Scheme.NONE;
        };
    SampleType type = spec.encoding().fileType();
    boolean plain =
        scheme == Scheme.NONE
            || type.isComplex()
            || spec.metadata().colour().model() == Colour.Model.PALETTE
            || (type.isInteger() && type.bytes() == Long.BYTES);
    int predictor = type.isInteger() ? Predictor.HORIZONTAL : Predictor.FLOATING_POINT;
    return new PixelCoding(type, spec.bands(), scheme, plain ? Predictor.NONE : predictor, false);
  }

  /** An IFD with the size and the samples, but without the chunks. */
  DirectoryWriter directory(int wordBytes, int width, int height, boolean overview) {
    SampleFormat format = SampleFormat.of(type);
    DirectoryWriter tags = new DirectoryWriter(wordBytes);
    int kind =
        (isMask ? NEW_SUBFILE_TYPE_TRANSPARENCY : 0)
            | (overview ? NEW_SUBFILE_TYPE_REDUCED_RESOLUTION : 0);
    if (kind != 0) {
      tags.longs(TAG_NEW_SUBFILE_TYPE, kind);
    }
    if (isMask) {
      tags.shorts(TAG_PHOTOMETRIC_INTERPRETATION, PHOTOMETRIC_INTERPRETATION_TRANSPARENCY_MASK);
    }
    tags.longs(TAG_IMAGE_WIDTH, width);
    tags.longs(TAG_IMAGE_LENGTH, height);
    tags.shorts(TAG_SAMPLES_PER_PIXEL, bands);
    tags.shorts(TAG_BITS_PER_SAMPLE, forEachBand(isMask ? 1 : format.bits()));
    tags.shorts(TAG_SAMPLE_FORMAT, forEachBand(format.code()));
    tags.shorts(TAG_PLANAR_CONFIGURATION, PLANAR_CONFIGURATION_CHUNKY);
    tags.shorts(TAG_COMPRESSION, scheme.code());
    if (predictor != Predictor.NONE) {
      tags.shorts(TAG_PREDICTOR, predictor);
    }
    return tags;
  }

  private long[] forEachBand(int value) {
    long[] values = new long[bands];
    Arrays.fill(values, value);
    return values;
  }

  /** Encodes chunks of one width. Not thread-safe. */
  static final class Chunker implements AutoCloseable {
    private final PixelCoding coding;
    private final int width;
    private final int rowBytes;
    private final Predictor predictor;
    private final @Nullable Compressor compressor;
    private byte[] interleaved = new byte[0];
    private byte[] compressed = new byte[0];

    Chunker(PixelCoding coding, int width) {
      int size = coding.type.bytes();
      this.coding = coding;
      this.width = width;
      this.rowBytes = coding.isMask ? (width + 7) / 8 : width * size * coding.bands;
      this.predictor = new Predictor(coding.predictor, size, coding.bands, rowBytes);
      this.compressor = coding.scheme == Scheme.NONE ? null : Compressor.of(coding.scheme);
    }

    /** Takes rows band after band, which it may change, and returns the bytes written. */
    int write(byte[] samples, int rows, ImageEncoder.Sink sink) throws IOException {
      int length = rows * rowBytes;
      byte[] chunk = coding.bands == 1 ? samples : interleave(samples, length);
      if (compressor != null) {
        for (int at = 0; at < length; at += rowBytes) {
          predictor.apply(chunk, at);
        }
        compressed = SampleBytes.atLeast(compressed, Compressor.bound(length));
        length = compressor.compress(chunk, length, compressed);
        chunk = compressed;
      }
      sink.write(0, chunk, 0, length);
      return length;
    }

    /** The same for a mask. */
    int write(boolean[] valid, ImageEncoder.Sink sink) throws IOException {
      int rows = valid.length / width;
      byte[] bits = new byte[rows * rowBytes];
      for (int row = 0; row < rows; row++) {
        for (int x = 0; x < width; x++) {
          bits[row * rowBytes + x / 8] |= (byte) (valid[row * width + x] ? 0x80 >> x % 8 : 0);
        }
      }
      return write(bits, rows, sink);
    }

    private byte[] interleave(byte[] samples, int length) {
      interleaved = SampleBytes.atLeast(interleaved, length);
      int bands = coding.bands;
      int size = coding.type.bytes();
      int bandBytes = length / bands;
      for (int band = 0; band < bands; band++) {
        SampleBytes.copyStrided(
            samples,
            band * bandBytes,
            size,
            interleaved,
            band * size,
            bands * size,
            size,
            bandBytes / size);
      }
      return interleaved;
    }

    @Override
    public void close() {
      if (compressor != null) {
        compressor.close();
      }
    }
  }
}
