package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Meaning;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sample type that the user asked for.
 *
 * @param type null for the operation's own
 * @param nodata an integer type's value for missing, "none", or null for the default
 */
public record OutputType(@Nullable SampleType type, @Nullable String nodata)
    implements Serializable {
  public static final OutputType DEFAULT = new OutputType(null, null);

  private static final String NONE = "none";

  public OutputType {
    if (type != null && type.isComplex()) {
      throw new IllegalArgumentException("Results are real, so --type cannot be complex");
    }
    if (nodata != null) {
      if (type == null || !type.isInteger()) {
        throw new IllegalArgumentException("--nodata needs an integer --type; floats use NaN");
      }
      parseNodata(type, nodata);
    }
  }

  /** A result on the grid of {@code image}, in which any pixel may turn out missing. */
  public ImageInfo of(ImageInfo image, int bands, Metadata metadata) {
    return image.with(bands, encoding(image, true), metadata);
  }

  /** A result with the bands of {@code image}, which is missing only where that is. */
  public ImageInfo ofFilter(ImageInfo image, Meaning... holding) {
    Encoding source = image.encoding();
    Encoding encoding = encoding(image, !source.type().isInteger() || source.nodata() != null);
    return image.with(image.bands(), encoding, Meaning.keep(List.of(image), holding));
  }

  private Encoding encoding(ImageInfo image, boolean mayBeMissing) {
    if (type == null || !type.isInteger()) {
      return Encoding.of(type == null ? SampleType.FLOAT32 : type);
    }
    Encoding source = image.encoding();
    Number missing = null;
    if (nodata != null) {
      missing = parseNodata(type, nodata);
    } else if (source.type() == type && !source.isScaled() && source.nodata() != null) {
      missing = source.nodata();
    } else if (mayBeMissing) {
      missing = SampleBytes.isUnsigned(type) ? SampleBytes.most(type) : SampleBytes.least(type);
    }
    return new Encoding(type, 1, 0, missing);
  }

  private static @Nullable Long parseNodata(SampleType type, String text) {
    if (text.equalsIgnoreCase(NONE)) {
      return null;
    }
    if (text.matches("[-+]?\\d{1,20}(\\.0*)?")) {
      BigInteger value = new BigDecimal(text).toBigInteger();
      boolean unsigned = SampleBytes.isUnsigned(type);
      if (value.bitLength() <= 8 * type.bytes() - (unsigned ? 0 : 1)
          && (!unsigned || value.signum() >= 0)) {
        return value.longValue();
      }
    }
    throw new IllegalArgumentException(
        "--nodata must be 'none' or a value of " + SampleBytes.name(type) + ", not '" + text + "'");
  }
}
