package io.skytile.formats.internal.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.internal.image.decode.PlainSamples;
import io.skytile.formats.testing.NeedsVectors;
import java.util.Random;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class BandPickerKernelsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 15, 64, 65, 257, 1000})
  void vectorPickerMatchesPlainTwin(int count) {
    for (int bands = 2; bands <= VectorBandPicker.MOST_BANDS; bands++) {
      for (int size = 1; size <= Integer.BYTES; size *= 2) {
        byte[] pixels = new byte[count * bands * size];
        new Random(count).nextBytes(pixels);
        for (int from = 0; from < bands * size; from += size) {
          byte[] actual = new byte[count * size];
          int done = VectorBandPicker.pick(pixels, from, bands, size, actual, count);

          byte[] expected = new byte[count * size];
          PlainSamples.gather(pixels, from, bands * size, size, expected, 0, done);
          assertArrayEquals(expected, actual);
          assertThat(done).isBetween(count - 130, count);
        }
      }
    }
  }
}
