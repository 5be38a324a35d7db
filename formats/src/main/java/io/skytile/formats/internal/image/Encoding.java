package io.skytile.formats.internal.image;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How stored samples become physical values: {@code offset + scale * stored}, unless missing.
 *
 * <p>FITS's unsigned convention is a type here, not an offset: BITPIX 16 with BZERO 32768 is UINT16
 * with offset 0, and its BLANK is shifted to match.
 *
 * @param nodata the stored value that means missing: a Long for integer types (the bit pattern for
 *     UINT64), else a Double, which is compared in the sample's own type
 * @param fileType the type that holds every sample but the missing ones
 */
public record Encoding(
    SampleType type, double scale, double offset, @Nullable Number nodata, SampleType fileType)
    implements Serializable {
  public Encoding(SampleType type, double scale, double offset, @Nullable Number nodata) {
    this(type, scale, offset, nodata, type);
  }

  /** Whether the type is wider than the file's only to have a value for masked pixels. */
  public boolean isWidened() {
    return type != fileType;
  }

  /** Samples that are their own physical values. */
  public static Encoding of(SampleType type) {
    return new Encoding(type, 1, 0, null);
  }

  public boolean isScaled() {
    return scale != 1 || offset != 0;
  }
}
