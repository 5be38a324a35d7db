package io.skytile.formats.internal.image.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.testing.NeedsVectors;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@ExtendWith(NeedsVectors.class)
class PackKernelsTest {
  private static final float[] AWKWARD = {
    Float.NaN, 0.5f, 1.5f, 2.5f, -0.5f, -0f, 1e30f, Float.NEGATIVE_INFINITY, 255.5f, 65535.5f
  };

  /** Doubles take the general code, without vectors or short cuts. */
  private static byte[] plain(Encoding encoding, float... values) throws OutputException {
    int bytes = encoding.type().bytes();
    byte[] out = new byte[values.length * bytes];
    double[] wide = IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    new SamplePacker("a", encoding).pack(wide, 0, wide.length, out, 0);
    return out;
  }

  private static long[] stored(Encoding encoding, float... values) throws OutputException {
    byte[] out = plain(encoding, values);
    int bytes = encoding.type().bytes();
    return IntStream.range(0, values.length)
        .mapToLong(i -> SampleBytes.get(out, i * bytes, bytes))
        .toArray();
  }

  @ParameterizedTest
  @EnumSource(names = {"UINT8", "INT8", "UINT16", "INT16"})
  void vectorsMatchThePlainTwin(SampleType type) throws OutputException {
    Random random = new Random(7);
    for (long nodata : new long[] {SampleBytes.least(type), SampleBytes.most(type), 77}) {
      Encoding encoding = new Encoding(type, 1, 0, nodata);
      for (int length = 1; length < 70; length++) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
          values[i] =
              random.nextInt(6) == 0
                  ? AWKWARD[random.nextInt(AWKWARD.length)]
                  : SampleBytes.least(type) + random.nextFloat() * (1 << 8 * type.bytes());
        }
        byte[] out = new byte[length * type.bytes()];
        new SamplePacker("a", encoding).pack(values, 0, length, out, 0);
        assertThat(out).isEqualTo(plain(encoding, values));
        byte[] leading = new byte[out.length];
        int bytes = type.bytes() * PackKernels.packWhole(values, 0, length, encoding, leading, 0);
        assertThat(Arrays.copyOf(leading, bytes)).isEqualTo(Arrays.copyOf(out, bytes));
      }
    }
    assertThat(PackKernels.packWhole(new float[17], 0, 17, Encoding.of(type), new byte[34], 0))
        .isEqualTo(VectorSupport.ENABLED ? 16 : 0);
  }

  @Test
  void valuesAreRoundedClippedAndKeptOffTheNodataValue() throws OutputException {
    Encoding encoding = new Encoding(SampleType.INT16, 2, 10, -32768L);
    assertThat(stored(encoding, 11, 13, 1e9f, -1e9f, Float.NaN))
        .containsExactly(0, 2, 32767, -32767, -32768);
    assertThat(stored(new Encoding(SampleType.INT32, 1, 0, 0L), -0.2f, 0.2f))
        .containsExactly(-1, 1);
    assertThat(stored(Encoding.of(SampleType.UINT64), -1, 0x1p63f, 1e30f))
        .containsExactly(0, Long.MIN_VALUE, -1);
  }

  @Test
  void aMissingPixelNeverBecomesZero() {
    float[] values = new float[16];
    values[3] = Float.NaN;
    assertThat(PackKernels.packWhole(values, 0, 16, Encoding.of(SampleType.UINT8), new byte[16], 0))
        .isZero();
    SamplePacker packer = new SamplePacker("a.tif", Encoding.of(SampleType.UINT8));
    assertThatThrownBy(() -> packer.pack(values, 0, 16, new byte[16], 0))
        .hasMessageContaining("no uint8 value is set aside");
  }
}
