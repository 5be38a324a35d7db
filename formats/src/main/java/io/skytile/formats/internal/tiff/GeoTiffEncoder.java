package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageEncoder.EncodedRun;
import io.skytile.formats.internal.image.encode.ImageEncoder.Envelope;
import io.skytile.formats.internal.image.encode.ImageEncoder.RunEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Unwidening;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.internal.grid.RowLayout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a little-endian GeoTIFF of strips with interleaved bands. The IFDs come first. The file is
 * a BigTIFF only if it outgrows 32-bit offsets. If the image has a mask, each strip is followed by
 * the mask's.
 */
public final class GeoTiffEncoder implements ImageEncoder {
  private static final long serialVersionUID = 1;
  private static final int STRIP_BYTES = 256 << 10;

  private final ImageSpec spec;
  private final Encoding given;
  private final List<PixelCoding> codings;
  private final boolean fixed;
  private final int rowBytes;
  private final int rowsPerStrip;
  private final int plainHeadBytes;

  /** Refuses an image that is too large for TIFF, or for this project's reader. */
  public GeoTiffEncoder(String name, ImageSpec asked) throws OutputException {
    this.spec = Unwidening.of(asked);
    this.given = asked.encoding();
    PixelCoding coding = PixelCoding.of(spec);
    this.codings = given.isWidened() ? List.of(coding, PixelCoding.MASK) : List.of(coding);
    this.fixed = coding.scheme() == Scheme.NONE && !given.isWidened();
    require(name, "bands", spec.bands(), Limits.BANDS);
    require(name, "rows", spec.height(), Limits.SIDE);
    require(name, "bytes in a row", spec.bandRowBytes() * spec.bands(), Limits.ROW_BYTES);
    this.rowBytes = (int) spec.bandRowBytes() * spec.bands();
    int rows = Math.max(1, Math.min(spec.height(), STRIP_BYTES / rowBytes));
    while (!fixed && spec.rowMultiple() % rows != 0) {
      rows--;
    }
    this.rowsPerStrip = rows;
    require(name, "strips", strips(spec.height()), Limits.CHUNKS);
    this.plainHeadBytes = fixed ? head(plainLengths()).length : 0;
  }

  static void require(String name, String what, long count, Limits limit) throws OutputException {
    if (count > limit.most()) {
      throw new OutputException(
          name,
          "it would have " + count + " " + what + ", and GeoTIFF's limit is " + limit.most(),
          "Write FITS or ENVI.");
    }
  }

  @Override
  public int stripRows() {
    return fixed ? 1 : rowsPerStrip;
  }

  @Override
  public @Nullable RowLayout fixedLayout() {
    return fixed ? new RowLayout(plainHeadBytes, rowBytes, spec.height(), 1) : null;
  }

  @Override
  public RunEncoder open(int firstRow, int rows) {
    return new ChunkRun(codings, given, spec.width(), !fixed);
  }

  @Override
  public Envelope envelope(List<EncodedRun> runs) {
    long[] lengths =
        fixed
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
    TiffHead.Level only = new TiffHead.Level(spec.width(), spec.height(), lengths);
    return new TiffHead(spec, codings, false, rowsPerStrip).toBytes(List.of(only));
  }
}
