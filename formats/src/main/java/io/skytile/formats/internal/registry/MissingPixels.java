package io.skytile.formats.internal.registry;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ways to say "missing" that go beyond one nodata value for all bands.
 *
 * @param mask 0 where a pixel is missing; one band for all, or one for each
 * @param alpha whether the last band is 0 where the others are missing
 * @param values for each band, further stored values that mean missing; or none at all
 * @param colour the stored values, one for each band, of a pixel that is missing; or none
 */
record MissingPixels(
    @Nullable ImageSource mask, boolean alpha, List<List<Number>> values, List<Number> colour) {

  boolean isEmpty() {
    return mask == null && !alpha && values.isEmpty() && colour.isEmpty();
  }

  /**
   * An encoding with a value for the missing samples. Any integer may be in use, so one that has no
   * nodata value becomes a wider type.
   */
  Encoding encoding(Encoding own) {
    if (isEmpty() || own.nodata() != null) {
      return own;
    }
    SampleType type =
        switch (own.type()) {
          case UINT8 -> SampleType.UINT16;
          case INT8 -> SampleType.INT16;
          case UINT16 -> SampleType.UINT32;
          case INT16 -> SampleType.INT32;
          case UINT32, INT32 -> SampleType.INT64;
          default -> own.type();
        };
    Number nodata;
    if (type.isInteger()) {
      nodata = SampleBytes.isUnsigned(type) ? SampleBytes.most(type) : SampleBytes.least(type);
    } else if (type == SampleType.COMPLEX_INT16 || type == SampleType.COMPLEX_INT32) {
      nodata = -Math.scalb(1.0, 4 * type.bytes() - 1);
    } else {
      nodata = Double.NaN;
    }
    // A writer can put the samples back into their own type only if one mask serves all bands.
    boolean oneMask = values.isEmpty() && (mask == null || mask.info().bands() == 1);
    return new Encoding(type, own.scale(), own.offset(), nodata, oneMask ? own.type() : type);
  }
}
