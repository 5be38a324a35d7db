package io.skytile.formats.internal.image.decode;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.testing.NeedsVectors;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(NeedsVectors.class)
class SampleKernelsTest {
  private static final int[] COUNTS = {1, 7, 8, 9, 64, 2047, 2057};

  @ParameterizedTest
  @EnumSource(SampleType.class)
  void conversionMatchesItsPlainTwin(SampleType type) {
    Random random = new Random(type.ordinal());
    for (int count : COUNTS) {
      for (ByteOrder order : List.of(BIG_ENDIAN, LITTLE_ENDIAN)) {
        boolean big = order == BIG_ENDIAN;
        byte[] in = new byte[3 + count * type.bytes()];
        random.nextBytes(in);
        double[] first = new double[1];
        PlainSamples.toDoubles(in, 3, big, Encoding.of(type), first, 0, 1);
        Number nodata = type.isInteger() ? (Number) (long) first[0] : (Number) first[0];
        for (Encoding encoding :
            List.of(
                Encoding.of(type),
                new Encoding(type, 1, 32768, null),
                new Encoding(type, 1, 0, nodata),
                new Encoding(type, 0.1, -7.3, nodata))) {
          float[] expected = new float[count + 9];
          float[] actual = new float[count + 9];
          PlainSamples.toFloats(in, 3, big, encoding, expected, 5, count);
          ByteBuffer direct = ByteBuffer.allocateDirect(in.length).put(0, in);
          int done =
              VectorSamples.converts(encoding)
                  ? VectorSamples.toFloats(direct, 3, big, encoding, actual, 5, count)
                  : 0;
          PlainSamples.toFloats(
              in, 3 + done * type.bytes(), big, encoding, actual, 5 + done, count - done);
          assertArrayEquals(expected, actual, encoding + " " + order);
        }
      }
    }
  }

  /** Enough samples that vector kernels get a share of each run, unless their ramp is long. */
  @ParameterizedTest
  @EnumSource(names = {"UINT8", "INT16", "INT32", "FLOAT32", "FLOAT64"})
  void arraysAndBuffersConvertAlikeColdAndWarm(SampleType type) {
    int count = 1_000_003;
    byte[] in = new byte[1 + count * type.bytes()];
    new Random(1).nextBytes(in);
    ByteBuffer direct = ByteBuffer.allocateDirect(in.length).put(0, in);
    for (int round = 0; round < 60; round++) {
      ByteOrder order = round % 3 == 0 ? LITTLE_ENDIAN : BIG_ENDIAN;
      Encoding encoding = round % 4 == 2 ? new Encoding(type, 0.1, -7.3, null) : Encoding.of(type);
      float[] expected = new float[count];
      PlainSamples.toFloats(in, 1, order == BIG_ENDIAN, encoding, expected, 0, count);
      float[] fromArray = new float[count];
      float[] fromBuffer = new float[count];
      SampleDecoder.toFloats(in, 1, order, encoding, fromArray, 0, count);
      SampleDecoder.toFloats(direct, 1, order, encoding, fromBuffer, 0, count);
      assertArrayEquals(expected, fromArray);
      assertArrayEquals(expected, fromBuffer);
    }
  }

  @ParameterizedTest
  @EnumSource(SampleType.class)
  void swappingReversesEachWordAlsoInPlace(SampleType type) {
    int word = type.isComplex() ? type.bytes() / 2 : type.bytes();
    for (int count : COUNTS) {
      byte[] bytes = new byte[count * type.bytes()];
      new Random(count).nextBytes(bytes);
      byte[] expected = new byte[bytes.length];
      for (int i = 0; i < bytes.length; i++) {
        expected[i] = bytes[i ^ (word - 1)];
      }
      SampleDecoder.toLittleEndian(bytes, 0, BIG_ENDIAN, type, bytes, 0, count);
      assertThat(bytes).isEqualTo(expected);
      if (VectorSupport.ENABLED && word > 1) {
        byte[] twin = bytes.clone();
        SampleBytes.swapWords(
            twin, 0, word, twin, 0, VectorSamples.swap(bytes, 0, word, bytes, 0, bytes.length));
        assertThat(bytes).isEqualTo(twin);
      }
    }
  }

  @Test
  void nodataIsComparedInTheSamplesOwnType() {
    byte[] floats = ByteBuffer.allocate(8).putFloat(-3.4e38f).putFloat(2).array();
    assertThat(convert(floats, new Encoding(SampleType.FLOAT32, 1, 0, -3.4e38)))
        .isEqualTo(new float[] {Float.NaN, 2});

    byte[] longs = ByteBuffer.allocate(16).putLong(-1).putLong(-2).array();
    assertThat(convert(longs, new Encoding(SampleType.UINT64, 1, 0, -1L)))
        .isEqualTo(new float[] {Float.NaN, 0x1p64f});
  }

  @Test
  void aComplexSampleIsMissingOnlyWithoutAnImaginaryPart() {
    byte[] pairs = {0, 0, 0, 0, 0, 0, 0, 7, 0, 3, -1, -4};
    assertThat(convert(pairs, new Encoding(SampleType.COMPLEX_INT16, 1, 0, 0.0)))
        .isEqualTo(new float[] {Float.NaN, 7, 5});
  }

  private static float[] convert(byte[] in, Encoding encoding) {
    float[] out = new float[in.length / encoding.type().bytes()];
    SampleDecoder.toFloats(in, 0, BIG_ENDIAN, encoding, out, 0, out.length);
    return out;
  }
}
