package io.skytile.formats.internal.tiff;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.MemorySource;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiffSamplesTest {
  private static float[] read(int format, int bits, String nodata, long... stored)
      throws IOException {
    TiffFixture file = new TiffFixture(stored.length, 1).samples(format, bits, stored);
    file.nodata = nodata;
    return Tiffs.values(file.toBytes());
  }

  @Test
  void missingIsDecidedInTheSamplesOwnType() throws IOException {
    assertArrayEquals(new float[] {NaN, 4294967294f}, read(1, 32, "4294967295", -1, -2));
    assertArrayEquals(new float[] {NaN, 0x1p64f}, read(1, 64, "18446744073709551615", -1, -2));
    assertArrayEquals(
        new float[] {NaN, -0x1p63f},
        read(2, 64, "-9223372036854775808", Long.MIN_VALUE, Long.MIN_VALUE + 1));
    assertArrayEquals(new float[] {NaN, -2047}, read(2, 12, " -2048.0 ", 0x800, 0x801));
    assertArrayEquals(new float[] {NaN, 0}, read(3, 32, "0.1", Float.floatToIntBits(0.1f), 0));
    long tenth = Double.doubleToLongBits(0.1);
    assertArrayEquals(new float[] {NaN, 0.1f}, read(3, 64, "0.1", tenth, tenth + 1));
    // The half float nearest to -9999 is -10000.
    assertArrayEquals(new float[] {NaN, -9992}, read(3, 16, "-9999", 0xF0E2, 0xF0E1));
  }

  @ParameterizedTest
  @CsvSource({"-1", "511", "255.5", "nan", "none", "1e999"})
  void nodataThatNoSampleCanEqualHidesNothing(String nodata) throws IOException {
    assertArrayEquals(new float[] {255, 0}, read(1, 8, nodata, 255, 0));
  }

  @Test
  void narrowFloatsKeepTheirExtremes() throws IOException {
    assertArrayEquals(
        new float[] {1, -2, 65504, 0x1p-24f, -0f, Float.NEGATIVE_INFINITY, NaN},
        read(3, 16, "", 0x3C00, 0xC000, 0x7BFF, 1, 0x8000, 0xFC00, 0x7E00));
    assertArrayEquals(new float[] {1, -1.5f, 0x1p-78f}, read(3, 24, "", 0x3F0000, 0xBF8000, 1));
  }

  @ParameterizedTest
  @CsvSource({"16, 0x3C00, 0xC000", "24, 0x3F0000, 0xC00000"})
  void narrowFloatsTakeTheFloatingPointPredictor(int bits, long one, long minusTwo)
      throws IOException {
    TiffFixture file = new TiffFixture(3, 1).with(Scheme.LZW).samples(3, bits, one, minusTwo, 0);
    file.predictor = 3;
    file.order = ByteOrder.BIG_ENDIAN;
    assertArrayEquals(new float[] {1, -2, 0}, Tiffs.values(file.toBytes()));
  }

  @Test
  void complexSampleIsItsModulusAndMissingOnlyWithoutAnImaginaryPart() throws IOException {
    assertArrayEquals(new float[] {5, NaN, 5}, read(5, 32, "3", 0xFFFC_0003L, 3, 0x0003_0004));
    assertArrayEquals(new float[] {5}, read(6, 32, "", 0x4400_4200));
  }

  @Test
  void absentTileIsNodataOrZero() throws IOException {
    TiffFixture file = new TiffFixture(17, 1).with(Scheme.DEFLATE).tiles(16, 16).samples(2, 16);
    file.victim = 1;
    file.afterCodec = bytes -> new byte[0];
    assertThat(Tiffs.values(file.toBytes())).endsWith(105, 0);
    file.nodata = "-2";
    assertThat(Tiffs.values(file.toBytes())[16]).isNaN();
    assertThat(Tiffs.stored(file.toBytes())).endsWith(105, 0, -2, -1);
  }

  @Test
  void scaleIsAppliedOnceAndAfterMissingIsDecided() throws IOException {
    byte[] stored = {0, 2, 0, 2};
    Encoding shared = new Encoding(SampleType.UINT8, 0.5, -1, 0L);
    byte[] alike = Tiffs.write(ImageSpec.of(2, 1, 2, shared, Metadata.NONE), stored);
    assertArrayEquals(new float[] {NaN, 0, NaN, 0}, Tiffs.values(alike));
    assertThat(Tiffs.info(alike).encoding()).isEqualTo(shared);

    Metadata each = Metadata.NONE.withBands(List.of(Band.PLAIN, Band.PLAIN.withScale(3, 10)));
    byte[] unlike = Tiffs.write(ImageSpec.of(2, 1, 2, Encoding.of(SampleType.UINT8), each), stored);
    assertArrayEquals(new float[] {0, 2, 10, 16}, Tiffs.values(unlike));
    assertArrayEquals(stored, Tiffs.stored(unlike));
  }

  @Test
  void fillOrderTwoReversesEachByte() throws IOException {
    TiffFixture file = new TiffFixture(3, 1).samples(1, 1, 1, 1, 0).tag(266, 2);
    file.victim = 0;
    file.afterCodec = bytes -> new byte[] {0b011};
    assertArrayEquals(new float[] {1, 1, 0}, Tiffs.values(file.toBytes()));
  }

  @Test
  void plainStripNeedsNoLength() throws IOException {
    TiffFixture file = new TiffFixture(2, 1);
    assertArrayEquals(new float[] {0, 7}, Tiffs.values(file.tag(279).toBytes()));
    assertArrayEquals(new float[] {0, 7}, Tiffs.values(file.tag(279, 0).toBytes()));
  }

  @Test
  void overviewsAndMaskAreNotImages() throws IOException {
    byte[] pyramid = Files.readAllBytes(Shared.path("data/tiff/cog_scale.tif"));
    try (TiffFile file = TiffFile.open(new MemorySource("cog.tif", pyramid))) {
      assertThat(file.images()).hasSize(1);
      assertThat(file.overviews()).extracting(each -> each.info().width()).containsExactly(128, 64);
      assertThat(file.storage(file.images().get(0)))
          .isEqualTo("deflate tiles of 64 x 64, 2 overviews");
      assertThat(file.mask()).isEmpty();
      assertThat(file.warnings()).isEmpty();
    }
    try (TiffFile file =
        Tiffs.open(Files.readAllBytes(Shared.path("data/tiff/cog_rgb_mask.tif")))) {
      ImageReader mask = file.mask().orElseThrow();
      // What GDAL's mask band holds.
      float[] opaque = mask.read(mask.info().bounds()).samples();
      assertThat(IntStream.range(0, opaque.length).filter(i -> opaque[i] != 0))
          .hasSize(86_117)
          .startsWith(10, 11, 12);
    }
  }
}
