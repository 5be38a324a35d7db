package io.skytile.formats.internal.fits;

import static io.skytile.formats.internal.Reads.first;
import static io.skytile.formats.internal.Reads.open;
import static io.skytile.formats.internal.Reads.pixels;
import static io.skytile.formats.testing.FitsBuilder.axes;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.skytile.formats.internal.Reads;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.Shared;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What fpack writes must read, bit for bit, as what funpack makes of it. */
class CfitsioPeerTest {
  private static final int[] AXES = axes(131, 97, 2);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "8 | | -r",
        "8 | BZERO=-128 | -r",
        "8 | | -g",
        "8 | | -h",
        "8 | | -p",
        "16 | BLANK=7 | -r -t 50,30",
        "16 | BZERO=32768 | -r -w",
        "16 | BSCALE=0.25 | -g2",
        "16 | | -d",
        "16 | | -p",
        "16 | BZERO=32768 | -p",
        "16 | | -h",
        "16 | | -h -s 4",
        "16 | BZERO=32768 | -h -s -900",
        "16 | | -r -t 40,40,2",
        "32 | | -r",
        "32 | | -p",
        "32 | BZERO=2147483648 | -r",
        "32 | | -g2",
        "32 | | -h",
        "32 | | -h -s 3",
        "-32 | | -r -q77 4",
        "-32 | | -r -q10000 4 -w",
        "-32 | | -r -qz5 4",
        "-32 | | -r -q0 4",
        "-32 | | -g -q9 16",
        "-32 | | -g2 -q9 16",
        "-32 | | -g -q 0",
        "-32 | | -g2 -q 0",
        "-32 | | -h -q3 4",
        "-32 | | -d",
        "-64 | | -r -q77 4",
        "-64 | | -r -qz5 4 -w",
        "-64 | | -g2 -q9 16",
        "-64 | | -g2 -q 0",
        "-64 | | -h -q3 4"
      })
  void readsAsFunpackDoes(int bitpix, String cards, String options) throws Exception {
    assertReadsAsFunpackDoes(pack(bitpix, cards, options), bitpix);
  }

  @Test
  void smoothedHcompressReadsAsFunpackDoes() throws Exception {
    Path packed = pack(16, "", "-h -s 6");
    float[] rough = pixels(open(packed));
    String file = Files.readString(packed, StandardCharsets.ISO_8859_1);
    Files.writeString(
        packed, file.replaceFirst("(ZVAL2   = +)0", "$11"), StandardCharsets.ISO_8859_1);
    assertFalse(Arrays.equals(rough, pixels(open(packed))));
    assertReadsAsFunpackDoes(packed, 16);
  }

  private Path pack(int bitpix, String cards, String options) throws Exception {
    Path plain = folder.resolve("plain.fits");
    byte[] data = sky(bitpix, options);
    Files.write(
        plain, new FitsBuilder().image(bitpix, AXES, data, cards == null ? "" : cards).bytes());
    List<Object> command = new ArrayList<>(List.of(Shared.program("fpack")));
    command.addAll(List.of(options.split(" ")));
    command.add(plain);
    Shared.run(command.toArray());
    return folder.resolve("plain.fits.fz");
  }

  private void assertReadsAsFunpackDoes(Path packed, int bitpix) throws Exception {
    Path unpacked = folder.resolve("unpacked.fits");
    Shared.run(Shared.program("funpack"), "-O", unpacked, packed);

    assertArrayEquals(pixels(open(unpacked)), pixels(open(packed)));
    if (bitpix > 0) {
      try (ImageFile expected = open(unpacked);
          ImageFile actual = open(packed)) {
        assertArrayEquals(
            Reads.stored(first(expected)).array(), Reads.stored(first(actual)).array());
      }
    }
  }

  /** Noise with spikes, a flat row that cannot be quantised, and for floats zeros and NaNs. */
  private static byte[] sky(int bitpix, String options) {
    Random random = new Random(bitpix);
    int count = AXES[0] * AXES[1] * AXES[2];
    long top = bitpix == 8 ? 255 : bitpix == 16 ? 32767 : 5_000_000;
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      boolean flat = i / AXES[0] == 5;
      values[i] =
          flat ? 7 : random.nextInt(200) == 0 ? top : Math.abs(random.nextGaussian(100, 12));
    }
    if (bitpix > 0) {
      return FitsBuilder.samples(bitpix, Arrays.stream(values).mapToLong(Math::round).toArray());
    }
    values[1] = 0;
    // funpack scrambles a float64 tile that holds a NaN.
    values[2] = bitpix == -32 && !options.startsWith("-h") ? Double.NaN : 1;
    ByteBuffer bytes = ByteBuffer.allocate(count * -bitpix / 8);
    for (double value : values) {
      if (bitpix == -32) {
        bytes.putFloat((float) value);
      } else {
        bytes.putDouble(value);
      }
    }
    return bytes.array();
  }
}
