package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;

/** FITS's conventions: bytes are unsigned, wider integers signed, and a missing float is NaN. */
final class FitsSamples {
  private FitsSamples() {}

  static int bitpix(SampleType type) {
    return (type.isInteger() ? 8 : -8) * type.bytes();
  }

  /** Whether the type is stored with its top bit inverted, and a BZERO that undoes that. */
  static boolean isShifted(SampleType type) {
    return type.isInteger() && SampleBytes.isUnsigned(type) == (type.bytes() > 1);
  }

  /** Applies the conventions to little-endian samples, in place. */
  static void adapt(Encoding encoding, byte[] samples, int length) {
    SampleType type = encoding.type();
    Number nodata = encoding.nodata();
    if (isShifted(type)) {
      SampleBytes.flipSigns(samples, 0, length, type.bytes());
    } else if (!type.isInteger() && nodata != null && !Double.isNaN(nodata.doubleValue())) {
      markMissing(nodata, samples, length, type.bytes());
    }
  }

  private static void markMissing(Number nodata, byte[] samples, int length, int bytes) {
    double missing = bytes == 4 ? nodata.floatValue() : nodata.doubleValue();
    long nan = bytes == 4 ? Float.floatToIntBits(Float.NaN) : Double.doubleToLongBits(Double.NaN);
    for (int at = 0; at < length; at += bytes) {
      if (floatAt(samples, at, bytes) == missing) {
        SampleBytes.put(samples, at, bytes, nan);
      }
    }
  }

  /** The little-endian float of 4 or 8 bytes at an offset. */
  static double floatAt(byte[] samples, int at, int bytes) {
    long bits = SampleBytes.get(samples, at, bytes);
    return bytes == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
  }
}
