package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLE_FORMAT;

import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * How a sample is stored, and the type that it widens to.
 *
 * @param code the SampleFormat tag
 * @param bits of both parts, if the sample is complex
 */
record SampleFormat(int code, int bits, SampleType type) {
  private static final int UNSIGNED = 1;
  private static final int SIGNED = 2;
  private static final int FLOAT = 3;
  private static final int UNDEFINED = 4;
  private static final int COMPLEX_INTEGER = 5;
  private static final int COMPLEX_FLOAT = 6;

  private static final int HALF_BITS = 16;
  private static final int HALF_FRACTION_BITS = 10;
  private static final int HALF_LEAST_EXPONENT = -14;
  private static final int HALF_MAX = 65_504;

  /** A nodata value with more digits than this is no 64-bit integer. */
  private static final int MOST_DIGITS = 64;

  static SampleFormat of(Directory tags, Geometry geometry) throws IOException {
    long claimed =
        Geometry.commonValue(
            tags, TAG_SAMPLE_FORMAT, geometry.bands(), "a different sample format in each band");
    long code = claimed == UNDEFINED ? UNSIGNED : claimed;
    int bits = geometry.bits();
    boolean anyWidth = code == UNSIGNED || code == SIGNED;
    boolean narrowFloat =
        (code == FLOAT && (bits == 16 || bits == 24)) || (code == COMPLEX_FLOAT && bits == 32);
    for (SampleType type : SampleType.values()) {
      int room = type.bytes() * Byte.SIZE;
      if (of(type).code == code && (bits == room || (bits < room && (anyWidth || narrowFloat)))) {
        return new SampleFormat((int) code, bits, type);
      }
    }
    throw TiffFaults.unsupported(
        tags.file().source(), "sample format " + claimed + " with " + bits + " bits");
  }

  static SampleFormat of(SampleType type) {
    int code =
        switch (type) {
          case UINT8, UINT16, UINT32, UINT64 -> UNSIGNED;
          case INT8, INT16, INT32, INT64 -> SIGNED;
          case FLOAT32, FLOAT64 -> FLOAT;
          case COMPLEX_INT16, COMPLEX_INT32 -> COMPLEX_INTEGER;
          case COMPLEX_FLOAT32, COMPLEX_FLOAT64 -> COMPLEX_FLOAT;
        };
    return new SampleFormat(code, type.bytes() * Byte.SIZE, type);
  }

  /** Whether stored samples are narrower than their type. */
  boolean isPacked() {
    return bits != type.bytes() * Byte.SIZE;
  }

  boolean isFloat() {
    return code == FLOAT || code == COMPLEX_FLOAT;
  }

  /** The bytes that a change of byte order reverses. */
  int partBytes() {
    return type.bytes() / parts();
  }

  /** The GDAL_NODATA text as an encoding holds it, or null if no sample can equal it. */
  @Nullable Number nodata(String text) {
    if (type.isInteger()) {
      return integer(text.strip());
    }
    double value = Numbers.parse(text, Double.NaN);
    if (Double.isNaN(value) && !Double.isNaN(Numbers.parse(text, 0))) {
      return null;
    }
    if (isFloat() && bits / parts() == HALF_BITS && Math.abs(value) <= HALF_MAX) {
      int exponent = Math.max(Math.getExponent(value), HALF_LEAST_EXPONENT) - HALF_FRACTION_BITS;
      return Math.scalb(Math.rint(Math.scalb(value, -exponent)), exponent);
    }
    return value;
  }

  /** A value's bits in the sample's type; in its real part, if that is complex. */
  long bitsOf(Number value) {
    if (!isFloat()) {
      return value.longValue();
    }
    return partBytes() == Float.BYTES
        ? Float.floatToRawIntBits(value.floatValue())
        : Double.doubleToRawLongBits(value.doubleValue());
  }

  private @Nullable Long integer(String text) {
    if (text.length() > MOST_DIGITS || !text.matches("[+-]?\\d+(\\.\\d*)?([eE][+-]?\\d{1,3})?")) {
      return null;
    }
    BigDecimal exact = new BigDecimal(text);
    BigInteger value = exact.toBigInteger();
    int room = type.bytes() * Byte.SIZE;
    boolean fits =
        code == SIGNED
            ? value.bitLength() < room
            : value.signum() >= 0 && value.bitLength() <= room;
    return fits && exact.compareTo(new BigDecimal(value)) == 0 ? value.longValue() : null;
  }

  /**
   * Widens packed samples to little-endian ones. Whole bytes come in the given order; other widths
   * form one stream of bits, the most significant first.
   *
   * @param bit where the first sample starts in {@code in}
   */
  void unpack(byte[] in, long bit, ByteOrder order, int samples, byte[] out, int at) {
    int width = bits / parts();
    int size = partBytes();
    // GDAL, the main writer of 24-bit integers, stores them against the file's byte order.
    boolean contrary = width == 24 && !isFloat();
    boolean reversed = width % Byte.SIZE == 0 && (order == ByteOrder.LITTLE_ENDIAN) != contrary;
    for (int i = 0; i < samples * parts(); i++) {
      long value = bitsAt(in, bit + (long) i * width, width);
      if (reversed) {
        value = Long.reverseBytes(value) >>> -width;
      }
      if (code == SIGNED) {
        value = value << -width >> -width;
      } else if (isFloat()) {
        value = toFloatBits((int) value, width);
      }
      SampleBytes.put(out, at + i * size, size, value);
    }
  }

  private static long bitsAt(byte[] in, long bit, int width) {
    int at = (int) (bit >>> 3);
    int have = Byte.SIZE - (int) (bit & 7);
    long value = in[at] & ((1 << have) - 1);
    if (have >= width) {
      return value >>> (have - width);
    }
    for (; have + Byte.SIZE < width; have += Byte.SIZE) {
      value = value << Byte.SIZE | in[++at] & 0xFF;
    }
    int rest = width - have;
    return value << rest | (in[at + 1] & 0xFF) >>> (Byte.SIZE - rest);
  }

  /** From a half float, or from Adobe's 24-bit float with its 16 bits of fraction. */
  private static int toFloatBits(int value, int width) {
    int fractionBits = width == HALF_BITS ? HALF_FRACTION_BITS : 16;
    int topExponent = (1 << (width - 1 - fractionBits)) - 1;
    int exponent = value >>> fractionBits & topExponent;
    int fraction = value & ((1 << fractionBits) - 1);
    float magnitude;
    if (exponent == topExponent) {
      magnitude = Float.intBitsToFloat(0xFF << 23 | fraction << (23 - fractionBits));
    } else {
      int digits = exponent == 0 ? fraction : fraction | 1 << fractionBits;
      int power = Math.max(exponent, 1) - topExponent / 2 - fractionBits;
      magnitude = digits * Float.intBitsToFloat((power + Float.MAX_EXPONENT) << 23);
    }
    return Float.floatToRawIntBits(magnitude) | value >>> (width - 1) << 31;
  }

  private int parts() {
    return type.isComplex() ? 2 : 1;
  }
}
