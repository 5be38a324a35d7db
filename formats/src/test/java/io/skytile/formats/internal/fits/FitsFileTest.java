package io.skytile.formats.internal.fits;

import static io.skytile.formats.internal.Reads.assertRefused;
import static io.skytile.formats.internal.Reads.first;
import static io.skytile.formats.internal.Reads.open;
import static io.skytile.formats.internal.Reads.pixels;
import static io.skytile.formats.internal.Reads.stored;
import static io.skytile.formats.testing.FitsBuilder.BLOCK;
import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.skytile.formats.internal.Reads;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitsFileTest {
  private static final byte[] NO_DATA = {};

  private static byte[] row(int bitpix, String cards, long... values) {
    return new FitsBuilder()
        .image(bitpix, axes(values.length, 1), samples(bitpix, values), cards)
        .bytes();
  }

  @Property(tries = 60, seed = "1")
  void anyWindowIsACropOfTheWhole(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int bitpix = new int[] {8, 16, 32, 64, -32, -64}[random.nextInt(6)];
    // Wide rows are read one by one, or in pieces; narrow ones are read through their gaps.
    int width = 1 + random.nextInt(new int[] {40, 3000, 40_000}[random.nextInt(3)]);
    int[] axes = axes(width, 1 + random.nextInt(1 + 60_000 / width), 1 + random.nextInt(3));
    long[] values = random.longs((long) axes[0] * axes[1] * axes[2], 0, 128).toArray();
    // Half of the integer images follow the convention that changes their signedness.
    boolean shifted = bitpix > 0 && random.nextBoolean();
    long zero = !shifted ? 0 : bitpix == 8 ? -128 : 1L << bitpix - 1;
    String cards = "BZERO=" + (bitpix == 8 ? Long.toString(zero) : Long.toUnsignedString(zero));
    byte[] data = samples(bitpix, Arrays.stream(values).map(value -> value - zero).toArray());
    byte[] file = new FitsBuilder().image(bitpix, axes, data, cards).bytes();
    Reads.assertWindowsAreCrops(first(open(file)), values, random);
  }

  @Test
  void blankIsDecidedOnTheStoredValueOfUnsignedSamples() throws IOException {
    byte[] file = row(16, "BZERO=32768 BLANK=-32768", -32768, -32767, 0, 32767);
    assertThat(pixels(open(file))).isEqualTo(new float[] {NaN, 1, 32768, 65535});
    ImageReader reader = first(open(file));
    assertThat(reader.info().encoding()).isEqualTo(new Encoding(SampleType.UINT16, 1, 0, 0L));
    assertThat(stored(reader).array()).containsExactly(0, 0, 1, 0, 0, 0x80, 0xff, 0xff);
  }

  @Test
  void theOtherShiftedTypesAreExact() throws IOException {
    assertThat(pixels(open(row(8, "BZERO=-128 BLANK=1", 0, 1, 255))))
        .isEqualTo(new float[] {-128, NaN, 127});
    assertThat(stored(first(open(row(32, "BZERO=2147483648", Integer.MAX_VALUE)))).getInt())
        .isEqualTo(0xffffffff);
    String cards = "BZERO=9223372036854775808 BLANK=9223372036854775807";
    assertThat(pixels(open(row(64, cards, Long.MIN_VALUE + 5, Long.MAX_VALUE, Long.MAX_VALUE - 1))))
        .isEqualTo(new float[] {5, NaN, 0x1p64f});
  }

  @Test
  void scalingIsAppliedOnceAndOnlyToPhysicalValues() throws IOException {
    byte[] file = row(16, "BSCALE=0.5D0 BZERO=10 BLANK=12", 4, 12, -2);
    assertThat(pixels(open(file))).isEqualTo(new float[] {12, NaN, 9});
    assertThat(stored(first(open(file))).getShort()).isEqualTo((short) 4);
  }

  @Test
  void aBlankThatNoSampleCanHoldMarksNothing() throws IOException {
    assertThat(pixels(open(row(8, "BLANK=-1", 255)))).containsExactly(255);
    assertThat(pixels(open(row(16, "BLANK=65535", -1)))).containsExactly(-1);
    assertThat(pixels(open(row(-32, "BLANK=3", 3)))).containsExactly(3);
  }

  @Test
  void imagesAreFoundAmongTablesAndEmptyHdus() throws IOException {
    byte[] file =
        new FitsBuilder()
            .hdu(
                "SIMPLE=T BITPIX=8 NAXIS=2 NAXIS1=0 NAXIS2=3 GROUPS=T PCOUNT=2 GCOUNT=600",
                new byte[3000])
            .hdu(
                "XTENSION='BINTABLE' BITPIX=8 NAXIS=2 NAXIS1=8 NAXIS2=1 PCOUNT=3000 GCOUNT=1",
                new byte[3008])
            .image(8, axes(0, 5), NO_DATA, "")
            .image(8, axes(3), new byte[3], "EXTNAME='SPECTRUM'")
            .image(8, axes(2, 1, 1, 1), new byte[2], "")
            .image(8, axes(1, 1, 2, 3), samples(8, 1, 2, 3, 4, 5, 6), "")
            .bytes();
    ImageFile open = open(file);
    assertThat(open.images())
        .extracting(ImageInfo::index, ImageInfo::name, ImageInfo::axes, ImageInfo::bands)
        .containsExactly(tuple(3, "SPECTRUM", 1, 1), tuple(4, "", 2, 1), tuple(5, "", 4, 6));
    assertThat(open.warnings()).isEmpty();
    ImageReader cube = open.reader(open.images().get(2));
    assertThat(stored(cube).array()).containsExactly(1, 2, 3, 4, 5, 6);
    assertThat(cube.layout().ranges(0, 1)).endsWith(new ByteRange(file.length - BLOCK + 5, 1));
  }

  @Test
  void lostPaddingAndJunkAreWarnings() throws IOException {
    byte[] file = row(16, "", 1, 2);
    ImageFile unpadded = open(Arrays.copyOf(file, BLOCK + 4));
    assertThat(unpadded.warnings()).singleElement().asString().contains("test.fits", "padding");
    assertThat(pixels(unpadded)).containsExactly(1, 2);

    ImageFile junk = open(Arrays.copyOf(file, 3 * BLOCK + 7));
    assertThat(junk.warnings()).singleElement().asString().contains("2887 bytes", "ignored");
    assertThat(pixels(junk)).containsExactly(1, 2);
  }

  @Test
  void oneMissingPixelByteIsAnError() {
    byte[] one = row(16, "", 1, 2);
    assertRefused(() -> open(Arrays.copyOf(one, BLOCK + 3)), "test.fits", "truncated", "HDU 0");
    assertRefused(() -> open(Arrays.copyOf(one, 100)), "truncated", "END");

    byte[] two =
        new FitsBuilder()
            .image(8, axes(1), new byte[1], "")
            .image(8, axes(2), new byte[2], "")
            .bytes();
    for (int length : new int[] {2 * BLOCK + 3, 2 * BLOCK + 200, 3 * BLOCK + 1}) {
      assertRefused(() -> open(Arrays.copyOf(two, length)), "truncated", "HDU 1");
    }
  }

  @Test
  void aTruncatedTableAfterTheImageIsAWarning() throws IOException {
    byte[] file =
        new FitsBuilder()
            .image(8, axes(1), new byte[] {7}, "")
            .hdu("XTENSION='TABLE' BITPIX=8 NAXIS=2 NAXIS1=80 NAXIS2=99", NO_DATA)
            .bytes();
    assertThat(open(file).warnings()).singleElement().asString().contains("truncated", "HDU 1");
    assertThat(pixels(open(file))).containsExactly(7);
  }

  @ParameterizedTest
  @CsvSource({
    "BITPIX=12 NAXIS=0, BITPIX = 12",
    "NAXIS=0, has no BITPIX",
    "BITPIX=8 NAXIS=1000, limits 0 to 999",
    "BITPIX=8 NAXIS=2 NAXIS1=1, has no NAXIS2",
    "BITPIX=8 NAXIS=1 NAXIS1=-1, NAXIS1 = -1",
    "BITPIX=8 NAXIS=1 NAXIS1=1 BSCALE='high', BSCALE = high",
    "BITPIX=8 NAXIS=1 NAXIS1=1073741825, past the limits",
    "BITPIX=8 NAXIS=3 NAXIS1=1 NAXIS2=1 NAXIS3=16777217, past the limits",
    "BITPIX=64 NAXIS=2 NAXIS1=4000000000 NAXIS2=4000000000, limit of 2^62",
    "BITPIX=64 NAXIS=2 NAXIS1=1000000 NAXIS2=1000000, truncated"
  })
  void malformedHeadersAreRefused(String cards, String phrase) {
    byte[] file = new FitsBuilder().hdu("SIMPLE=T " + cards, new byte[1]).bytes();
    assertRefused(() -> open(file), "test.fits", phrase);
  }

  @Test
  void aHeaderWithoutEndStopsAtTheLimit() {
    byte[] file = Arrays.copyOf(Arrays.copyOf(row(8, "", 1), 240), 20 << 20);
    assertRefused(() -> open(file), "limit of 200000 cards");
  }

  @Test
  void tooManyHdusAreRefused() {
    byte[] empty = new FitsBuilder().hdu("XTENSION='IMAGE' BITPIX=8 NAXIS=0", NO_DATA).bytes();
    ByteArrayOutputStream file = new ByteArrayOutputStream(BLOCK * (FitsFile.MAX_HDUS + 2));
    file.writeBytes(row(8, "", 1));
    for (int i = 0; i < FitsFile.MAX_HDUS; i++) {
      file.writeBytes(empty);
    }
    assertRefused(() -> open(file.toByteArray()), "limit of 100000 HDUs");
  }
}
