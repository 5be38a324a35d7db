package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.PLANAR_CONFIGURATION_CHUNKY;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_ROWS_PER_STRIP;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLE_FORMAT;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_OFFSETS;

import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.internal.grid.RowLayout;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a little-endian GeoTIFF of strips with interleaved bands. The IFD comes first. The file is
 * a BigTIFF only if it outgrows 32-bit offsets.
 */
public final class GeoTiffEncoder implements ImageEncoder {
  private static final long serialVersionUID = 1;

  private static final long CLASSIC_BYTES = (1L << 32) - 1;
  private static final int STRIP_BYTES = 256 << 10;

  private final ImageSpec spec;
  private final Scheme scheme;
  private final int rowBytes;
  private final int rowsPerStrip;
  private final int plainHeadBytes;

  /** Refuses an image that is too large for TIFF, or for this project's reader. */
  public GeoTiffEncoder(String name, ImageSpec spec) throws OutputException {
    this.spec = spec;
    this.scheme =
        switch (spec.compression().codec()) {
          case DEFLATE -> Scheme.DEFLATE;
          case ZSTD -> Scheme.ZSTD;
          case LZW -> Scheme.LZW;
          default -> Scheme.NONE;
        };
    require(name, "bands", spec.bands(), Limits.BANDS);
    require(name, "rows", spec.height(), Limits.SIDE);
    require(name, "bytes in a row", spec.bandRowBytes() * spec.bands(), Limits.ROW_BYTES);
    this.rowBytes = (int) spec.bandRowBytes() * spec.bands();
    int rows = Math.max(1, Math.min(spec.height(), STRIP_BYTES / rowBytes));
    while (scheme != Scheme.NONE && spec.rowMultiple() % rows != 0) {
      rows--;
    }
    this.rowsPerStrip = rows;
    require(name, "strips", strips(spec.height()), Limits.CHUNKS);
    this.plainHeadBytes = scheme == Scheme.NONE ? head(plainLengths()).length : 0;
  }

  private static void require(String name, String what, long count, Limits limit)
      throws OutputException {
    if (count > limit.most()) {
      throw new OutputException(
          name,
          "it would have " + count + " " + what + ", and GeoTIFF's limit is " + limit.most(),
          "Write FITS or ENVI.");
    }
  }

  @Override
  public int stripRows() {
    return scheme == Scheme.NONE ? 1 : rowsPerStrip;
  }

  @Override
  public @Nullable RowLayout fixedLayout() {
    return scheme == Scheme.NONE ? new RowLayout(plainHeadBytes, rowBytes, spec.height(), 1) : null;
  }

  @Override
  public RunEncoder open(int firstRow, int rows) {
    return new Run(scheme == Scheme.NONE ? 0 : strips(rows));
  }

  @Override
  public Envelope envelope(List<EncodedRun> runs) {
    long[] lengths =
        scheme == Scheme.NONE
            ? plainLengths()
            : runs.stream().flatMapToLong(run -> LongStream.of(run.index())).toArray();
    return new Envelope(head(lengths), new byte[0]);
  }

  private int strips(int rows) {
    return (rows + rowsPerStrip - 1) / rowsPerStrip;
  }

  private long[] plainLengths() {
    long[] lengths = new long[strips(spec.height())];
    Arrays.setAll(
        lengths, i -> (long) Math.min(rowsPerStrip, spec.height() - i * rowsPerStrip) * rowBytes);
    return lengths;
  }

  private byte[] head(long[] lengths) {
    DirectoryWriter tags = directory(Integer.BYTES, lengths);
    if (tags.length() + LongStream.of(lengths).sum() > CLASSIC_BYTES) {
      tags = directory(Long.BYTES, lengths);
    }
    long[] offsets = new long[lengths.length];
    offsets[0] = tags.length();
    for (int i = 1; i < offsets.length; i++) {
      offsets[i] = offsets[i - 1] + lengths[i - 1];
    }
    tags.words(TAG_STRIP_OFFSETS, offsets);
    return tags.toBytes();
  }

  /** Every tag, with room for the offsets. */
  private DirectoryWriter directory(int wordBytes, long[] lengths) {
    SampleFormat format = SampleFormat.of(spec.encoding().type());
    DirectoryWriter tags = new DirectoryWriter(wordBytes);
    tags.longs(TAG_IMAGE_WIDTH, spec.width());
    tags.longs(TAG_IMAGE_LENGTH, spec.height());
    tags.shorts(TAG_SAMPLES_PER_PIXEL, spec.bands());
    tags.shorts(TAG_BITS_PER_SAMPLE, forEachBand(format.bits()));
    tags.shorts(TAG_SAMPLE_FORMAT, forEachBand(format.code()));
    tags.shorts(TAG_PLANAR_CONFIGURATION, PLANAR_CONFIGURATION_CHUNKY);
    tags.shorts(TAG_COMPRESSION, scheme.code());
    if (predictor() != Predictor.NONE) {
      tags.shorts(TAG_PREDICTOR, predictor());
    }
    tags.longs(TAG_ROWS_PER_STRIP, rowsPerStrip);
    tags.longs(TAG_STRIP_BYTE_COUNTS, lengths);
    tags.words(TAG_STRIP_OFFSETS, new long[lengths.length]);
    MetadataTags.write(spec.metadata(), spec.encoding(), spec.bands(), tags);
    return tags;
  }

  private long[] forEachBand(int value) {
    long[] values = new long[spec.bands()];
    Arrays.fill(values, value);
    return values;
  }

  /** None where differences mean nothing, nor for 64-bit integers, which old libtiffs refuse. */
  private int predictor() {
    SampleType type = spec.encoding().type();
    boolean indexed = spec.metadata().colour().model() == Colour.Model.PALETTE;
    if (scheme == Scheme.NONE
        || type.isComplex()
        || indexed
        || (type.isInteger() && type.bytes() == Long.BYTES)) {
      return Predictor.NONE;
    }
    return type.isInteger() ? Predictor.HORIZONTAL : Predictor.FLOATING_POINT;
  }

  private final class Run implements RunEncoder {
    private final int size = spec.encoding().type().bytes();
    private final Predictor predictor = new Predictor(predictor(), size, spec.bands(), rowBytes);
    private final @Nullable Compressor compressor =
        scheme == Scheme.NONE ? null : Compressor.of(scheme);
    private final long[] lengths;
    private byte[] interleaved = new byte[0];
    private byte[] compressed = new byte[0];
    private int done;

    Run(int strips) {
      this.lengths = new long[strips];
    }

    @Override
    public void encode(int firstRow, int rows, byte[] samples, Sink sink) throws IOException {
      int length = rows * rowBytes;
      byte[] strip = spec.bands() == 1 ? samples : interleave(samples, length);
      if (compressor == null) {
        sink.write(0, strip, 0, length);
        return;
      }
      for (int at = 0; at < length; at += rowBytes) {
        predictor.apply(strip, at);
      }
      compressed = SampleBytes.atLeast(compressed, Compressor.bound(length));
      int written = compressor.compress(strip, length, compressed);
      sink.write(0, compressed, 0, written);
      lengths[done++] = written;
    }

    private byte[] interleave(byte[] samples, int length) {
      interleaved = SampleBytes.atLeast(interleaved, length);
      int bands = spec.bands();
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
    public long[] finish(Sink sink) {
      return lengths;
    }

    @Override
    public void close() {
      if (compressor != null) {
        compressor.close();
      }
    }
  }
}
