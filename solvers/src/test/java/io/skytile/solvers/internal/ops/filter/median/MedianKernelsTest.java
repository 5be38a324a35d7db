package io.skytile.solvers.internal.ops.filter.median;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.internal.ops.kernel.Mirror;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Window;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(NeedsVectors.class)
class MedianKernelsTest {
  private static final long NODATA = 100;

  @ParameterizedTest
  @EnumSource(
      names = {
        "UINT8", "INT8", "UINT16", "INT16", "UINT32", "INT32", "INT64", "FLOAT32", "FLOAT64"
      })
  void everyTypeEqualsSortingEachWindow(SampleType type) {
    for (String size : new String[] {"3", "5", "7x3"}) {
      for (double missing : new double[] {0, 0.002, 0.4}) {
        check(type, WindowSize.parse(size), new Window(0, 0, 141, 35), missing);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1x1, 40, 5", "1x9, 70, 40", "9x1, 70, 40", "3x5, 70, 40", "7x7, 70, 40", "5x11, 70, 40",
    "15x15, 70, 40", "3x51, 70, 70", "45x3, 90, 9", "31x31, 70, 70", "9x9, 2, 3", "3x3, 1, 1",
    "3x3, 2101, 5", "5x5, 2101, 5", "7x3, 2101, 5"
  })
  void everyWindowEqualsSorting(String size, int width, int height) {
    for (SampleType type : new SampleType[] {SampleType.UINT16, SampleType.FLOAT32}) {
      check(type, WindowSize.parse(size), new Window(0, 0, width, height), 0);
      check(type, WindowSize.parse(size), new Window(0, 0, width, height), 0.01);
    }
  }

  @Test
  void anEvenCountRoundsHalfToEvenAndKeepsEveryBit() {
    assertThat(middleOfTwo(SampleType.INT64, 1, 2)).isEqualTo(2);
    assertThat(middleOfTwo(SampleType.INT64, 2, 3)).isEqualTo(2);
    assertThat(middleOfTwo(SampleType.INT64, -3, -2)).isEqualTo(-2);
    assertThat(middleOfTwo(SampleType.INT64, Long.MAX_VALUE - 2, Long.MAX_VALUE))
        .isEqualTo(Long.MAX_VALUE - 1);
    assertThat(middleOfTwo(SampleType.UINT64, 1, -1)).isEqualTo(Long.MIN_VALUE);
  }

  @Test
  void aMeanOfTwoDoesNotBecomeTheNodataValue() {
    assertThat(middleOfTwo(SampleType.INT64, NODATA - 1, NODATA + 1)).isEqualTo(NODATA + 1);
  }

  @Test
  void bothZerosAreMissingWhenZeroIsNodata() {
    SampleOrder order = new SampleOrder(new Encoding(SampleType.FLOAT32, 1, 0, 0.0));
    byte[] samples = little(12).putFloat(0f).putFloat(-0f).putFloat(Float.MIN_VALUE).array();
    assertThat(order.isMissing(order.key(samples, 0))).isTrue();
    assertThat(order.isMissing(order.key(samples, 1))).isTrue();
    assertThat(order.isMissing(order.key(samples, 2))).isFalse();
  }

  private static long middleOfTwo(SampleType type, long first, long second) {
    Window image = new Window(0, 0, 3, 1);
    byte[] in = little(24).putLong(first).putLong(second).putLong(NODATA).array();
    ByteBuffer out = little(24);
    new Median(new Encoding(type, 1, 0, NODATA), new WindowSize(3, 1))
        .filter(
            new StoredPlane(in, 0, image, image), new StoredPlane(out.array(), 0, image, image));
    return out.getLong(8);
  }

  private static void check(SampleType type, WindowSize size, Window image, double missing) {
    Number nodata = type.isInteger() && missing > 0 ? NODATA : null;
    Encoding encoding = new Encoding(type, 1, 0, nodata);
    byte[] samples = noise(type, (int) image.area(), missing);
    double[] expected = bySorting(values(samples, encoding), image, size, encoding);
    StoredPlane in = new StoredPlane(samples, 0, image, image);
    StoredPlane fast = new StoredPlane(new byte[samples.length], 0, image, image);
    StoredPlane plain = new StoredPlane(new byte[samples.length], 0, image, image);

    new Median(encoding, size).filter(in, fast);
    new PlainMedian(new SampleOrder(encoding), size).filter(in, image, plain);

    String name = type + " " + size + " " + missing;
    assertArrayEquals(expected, values(fast.bytes(), encoding), name);
    assertArrayEquals(plain.bytes(), fast.bytes(), name);
  }

  private static byte[] noise(SampleType type, int count, double missing) {
    Random random = new Random(count);
    ByteBuffer samples = little(count * type.bytes());
    for (int i = 0; i < count; i++) {
      boolean absent = random.nextDouble() < missing;
      long whole = absent ? NODATA : random.nextInt();
      double real = absent ? Double.NaN : random.nextGaussian();
      switch (type) {
        case UINT8, INT8 -> samples.put((byte) whole);
        case UINT16, INT16 -> samples.putShort((short) whole);
        case UINT32, INT32 -> samples.putInt((int) whole);
        case FLOAT32 -> samples.putFloat((float) real);
        case FLOAT64 -> samples.putDouble(real);
        default -> samples.putLong(whole);
      }
    }
    return samples.array();
  }

  private static double[] bySorting(double[] in, Window image, WindowSize size, Encoding encoding) {
    double[] out = new double[in.length];
    double[] window = new double[size.area()];
    for (int i = 0; i < in.length; i++) {
      int count = 0;
      for (int tap = 0; tap < window.length; tap++) {
        int x = i % image.width() + tap % size.width() - size.haloColumns();
        int y = i / image.width() + tap / size.width() - size.haloRows();
        window[count] =
            in[Mirror.index(y, image.height()) * image.width() + Mirror.index(x, image.width())];
        count += Double.isNaN(window[count]) ? 0 : 1;
      }
      Arrays.sort(window, 0, count);
      out[i] = Double.isNaN(in[i]) ? Double.NaN : (window[(count - 1) / 2] + window[count / 2]) / 2;
      if (encoding.type() == SampleType.FLOAT32) {
        out[i] = (float) out[i];
      } else if (encoding.type().isInteger()) {
        out[i] = Math.rint(out[i]) + 0.0;
        out[i] += encoding.nodata() != null && out[i] == NODATA ? 1 : 0;
      }
    }
    return out;
  }

  private static double[] values(byte[] samples, Encoding encoding) {
    double[] values = new double[samples.length / encoding.type().bytes()];
    SampleDecoder.toDoubles(
        samples, 0, ByteOrder.LITTLE_ENDIAN, encoding, values, 0, values.length);
    return values;
  }

  private static ByteBuffer little(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
