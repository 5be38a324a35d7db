package io.skytile.formats.internal.fits;

import static io.skytile.formats.internal.Reads.assertRefused;
import static io.skytile.formats.internal.Reads.first;
import static io.skytile.formats.internal.Reads.open;
import static io.skytile.formats.internal.Reads.pixels;
import static io.skytile.formats.testing.FitsBuilder.BLOCK;
import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.gzip;
import static io.skytile.formats.testing.FitsBuilder.rice;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.internal.Reads;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompressedHduTest {
  private static final String RICE = "ZCMPTYPE='RICE_1' ";
  private static final long[] ROW = new Random(1).longs(50, 0, 300).toArray();

  private static byte[] rows(int bitpix, int width, String cards, byte[]... tiles) {
    return new FitsBuilder()
        .tiles(bitpix, axes(width, tiles.length), List.of(tiles), cards)
        .bytes();
  }

  @Property(tries = 150, seed = "2")
  void anyWindowIsACropOfTheWholeAtAnyTileShape(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int[] axes = axes(1 + random.nextInt(90), 1 + random.nextInt(20), 1 + random.nextInt(4));
    int[] tile = Arrays.stream(axes).map(length -> 1 + random.nextInt(length + 1)).toArray();
    String codec =
        List.of("RICE_1", "RICE_ONE", "GZIP_1", "GZIP_2", "NOCOMPRESS").get(random.nextInt(5));
    int bitpix = new int[] {16, 32, 64, -32, -64}[random.nextInt(codec.startsWith("RICE") ? 3 : 5)];
    // Flat runs, noise of any width and rare spikes reach every kind of Rice block.
    long top = bitpix == 16 ? 1 << 14 : 1 << 29;
    long noise = Math.max(1, top >> random.nextInt(31));
    long[] values =
        LongStream.range(0, (long) axes[0] * axes[1] * axes[2])
            .map(i -> random.nextInt(60) == 0 ? random.nextLong(-top, top) : random.nextLong(noise))
            .toArray();
    List<byte[]> tiles = new ArrayList<>();
    for (int z = 0; z < axes[2]; z += tile[2]) {
      for (int y = 0; y < axes[1]; y += tile[1]) {
        for (int x = 0; x < axes[0]; x += tile[0]) {
          tiles.add(pack(codec, bitpix, cut(values, axes, tile, x, y, z)));
        }
      }
    }
    String cards =
        "ZCMPTYPE='%s' ZTILE1=%d ZTILE2=%d ZTILE3=%d".formatted(codec, tile[0], tile[1], tile[2]);
    byte[] file = new FitsBuilder().tiles(bitpix, axes, tiles, cards).bytes();
    Reads.assertWindowsAreCrops(first(open(file)), values, random);
  }

  private static long[] cut(long[] values, int[] axes, int[] tile, int left, int top, int front) {
    LongStream.Builder part = LongStream.builder();
    for (int z = front; z < Math.min(axes[2], front + tile[2]); z++) {
      for (int y = top; y < Math.min(axes[1], top + tile[1]); y++) {
        for (int x = left; x < Math.min(axes[0], left + tile[0]); x++) {
          part.add(values[(z * axes[1] + y) * axes[0] + x]);
        }
      }
    }
    return part.build().toArray();
  }

  private static byte[] pack(String codec, int bitpix, long[] values) {
    byte[] plain = samples(bitpix, values);
    byte[] shuffled = new byte[plain.length];
    int size = plain.length / values.length;
    for (int i = 0; i < plain.length; i++) {
      shuffled[i % size * values.length + i / size] = plain[i];
    }
    return switch (codec) {
      case "NOCOMPRESS" -> plain;
      case "GZIP_1" -> gzip(plain);
      case "GZIP_2" -> gzip(shuffled);
      default -> rice(values);
    };
  }

  @Test
  void unsignedSamplesAndBlanksSurviveCompression() throws IOException {
    byte[] tile = rice(-32768, -32767, 0, 32767);
    for (String blank : List.of("BLANK=-32768", "ZBLANK=-32768")) {
      assertThat(pixels(open(rows(16, 4, RICE + "BZERO=32768 " + blank, tile))))
          .isEqualTo(new float[] {NaN, 1, 32768, 65535});
    }
    assertThat(pixels(open(rows(16, 2, RICE + "BLANK=5 ZBLANK=99999", rice(99999, 6)))))
        .isEqualTo(new float[] {NaN, 6});
  }

  @Test
  void plioKeepsValuesAbove16Bits() throws IOException {
    // A header of 7 words; high = 17 * 4096 + 5; 2 highs; a zero, then a high; lower by 4 and
    // write.
    byte[] list = samples(16, 0, 7, -100, 12, 0, 0, 0, 0x1005, 17, 0x4002, 0x5002, 0x7004);
    assertThat(pixels(open(rows(32, 6, "ZCMPTYPE='PLIO_1'", list))))
        .containsExactly(69637, 69637, 0, 69637, 69633, 0);
    assertRefused(() -> pixels(open(rows(32, 4, "ZCMPTYPE='PLIO_1'", list))), "tile 1", "goes on");
    byte[] cut = Arrays.copyOf(list, list.length - 2);
    assertRefused(() -> pixels(open(rows(32, 6, "ZCMPTYPE='PLIO_1'", cut))), "tile 1", "length");
  }

  @Test
  void eachDitherFollowsTheStandard() throws IOException {
    // The standard's check value: the last seed is 1043618065.
    assertThat(Dither.at(9999)).isEqualTo((float) (1043618065 / 2147483647.0));
    byte[] tile = rice(10, -2147483646, -2147483640);
    String cards = RICE + "ZSCALE=2.0 ZZERO=1.0 ZBLANK=-2147483640 ZDITHER0=1 ZQUANTIZ=";
    float dithered = (float) ((10 - (float) (16807 / 2147483647.0) + 0.5) * 2 + 1);

    assertThat(pixels(open(rows(-32, 3, cards + "'NO_DITHER'", tile))))
        .isEqualTo(new float[] {21, -0x1p32f, NaN});
    assertThat(pixels(open(rows(-32, 3, cards + "'SUBTRACTIVE_DITHER_1'", tile))))
        .isEqualTo(new float[] {dithered, -0x1p32f, NaN});
    assertThat(pixels(open(rows(-64, 3, cards + "'SUBTRACTIVE_DITHER_2'", tile))))
        .isEqualTo(new float[] {dithered, 0, NaN});
  }

  @Test
  void eachTileHasItsOwnScaleBlankAndFallbackColumn() throws IOException {
    byte[] quantised = rice(3, 7);
    byte[] lossless = gzip(samples(-32, 8, 9));
    ByteBuffer heap =
        ByteBuffer.allocate(200)
            .put(new byte[40])
            .put(quantised)
            .put(lossless)
            .put(samples(-32, 4, 5));
    ByteBuffer rows = ByteBuffer.allocate(3 * 36);
    rows.putInt(0, quantised.length).putDouble(24, 0.5).putInt(32, 7);
    rows.putInt(36 + 8, lossless.length).putInt(36 + 12, quantised.length);
    rows.putInt(72 + 16, 2).putInt(72 + 20, quantised.length + lossless.length);
    String cards =
        RICE
            + "THEAP=148 TFIELDS=5 TTYPE1='COMPRESSED_DATA' TFORM1='1PB(9)' TTYPE2='GZIP_COMPRESSED_DATA'"
            + " TFORM2='PB' TTYPE3='UNCOMPRESSED_DATA' TFORM3='1PE' TTYPE4='ZSCALE' TFORM4='1D'"
            + " TTYPE5='zblank' TFORM5='J'";
    byte[] file =
        new FitsBuilder().table(-32, axes(2, 3), 3, rows.array(), heap.array(), cards).bytes();
    assertThat(pixels(open(file))).isEqualTo(new float[] {1.5f, NaN, 8, 9, 4, 5});
  }

  @Test
  void theHeaderIsAsBeforeCompression() throws IOException {
    String cards =
        RICE + "ZSIMPLE=T ZTILE1=1 EXTNAME='COMPRESSED_IMAGE' ZD=30 CHECKSUM='a' ZDATASUM='7'";
    Cards restored = Cards.of(open(rows(16, 1, cards, rice(1))).images().get(0).metadata().cards());
    assertThat(restored.keys())
        .containsExactly("SIMPLE", "BITPIX", "NAXIS", "NAXIS1", "NAXIS2", "ZD", "DATASUM");
    assertThat(restored.integer("BITPIX")).hasValue(16);
  }

  @Test
  void theLayoutFollowsTheHeap() throws IOException {
    List<byte[]> tiles = List.of(new byte[4], new byte[2], new byte[2], new byte[1]);
    String cards = "ZCMPTYPE='NOCOMPRESS' ZTILE1=2 ZTILE2=2";
    PixelLayout layout =
        first(open(new FitsBuilder().tiles(8, axes(3, 3), tiles, cards).bytes())).layout();
    long heap = 2 * BLOCK + 32;
    assertThat(layout.rowStep()).isEqualTo(2);
    assertThat(layout.ranges(2, 1)).containsExactly(new ByteRange(heap + 6, 3));
    assertThat(layout.ranges(0, 3)).containsExactly(new ByteRange(heap, 9));
  }

  @ParameterizedTest
  @CsvSource({"RICE_1", "GZIP_1", "GZIP_2", "NOCOMPRESS"})
  void aTileCutAtAnyByteIsNamedAndItsNeighboursStayReadable(String codec) throws IOException {
    byte[] tile = pack(codec, 32, ROW);
    for (int length = 0; length < tile.length; length++) {
      byte[] file =
          rows(32, 50, "ZCMPTYPE='" + codec + "'", tile, Arrays.copyOf(tile, length), tile);
      ImageReader reader = first(open(file));
      assertRefused(() -> reader.read(reader.info().bounds()), "test.fits", "tile 2 of HDU 1");
      assertThat(reader.read(new Window(49, 2, 1, 1)).samples()).containsExactly(ROW[49]);
    }
  }

  @Test
  void damageThatACodecCanSeeIsAnError() {
    byte[] tile = gzip(samples(16, ROW));
    tile[tile.length - 6] ^= 1;
    assertRefused(() -> pixels(open(rows(16, 50, "ZCMPTYPE='GZIP_1'", tile))), "tile 1", "damaged");
    assertRefused(() -> pixels(open(rows(16, 40, RICE, rice(ROW)))), "tile 1", "goes on");
    byte[] stray = rows(16, 50, RICE, rice(ROW));
    ByteBuffer.wrap(stray).putInt(2 * BLOCK + 4, 1);
    assertRefused(() -> pixels(open(stray)), "tile 1", "outside the heap");
  }

  @ParameterizedTest
  @CsvSource({
    "16, ZCMPTYPE='BZIP2_1', compression BZIP2_1",
    "16, ZCMPTYPE='RICE_1' ZNAME1='BYTEPIX' ZVAL1=8, BYTEPIX = 8",
    "-32, ZCMPTYPE='RICE_1', unquantised floats in RICE_1",
    "-32, ZCMPTYPE='RICE_1' ZSCALE=1 ZQUANTIZ='ADDITIVE', quantisation ADDITIVE",
    "16, ZCMPTYPE='RICE_1' ZTILE1=0, ZTILE1 = 0",
    "16, ZCMPTYPE='RICE_1' ZTILE1=25, 1 table rows for 2 tiles",
    "16, ZCMPTYPE='RICE_1' ZNAXIS1=1000000000, past the limit",
    "16, ZCMPTYPE='PLIO_1', tile 1",
    "16, ZCMPTYPE='HCOMPRESS_1', tile 1"
  })
  void whatCannotBeDecodedIsRefusedByName(int bitpix, String cards, String phrase) {
    assertRefused(
        () -> Reads.first(open(rows(bitpix, 50, cards, rice(ROW)))).read(new Window(0, 0, 1, 1)),
        "test.fits",
        phrase);
  }
}
