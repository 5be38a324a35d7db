package io.skytile.formats.internal.fuzz;

import static io.skytile.formats.testing.FitsBuilder.axes;
import static io.skytile.formats.testing.FitsBuilder.gzip;
import static io.skytile.formats.testing.FitsBuilder.rice;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.skytile.formats.testing.FitsBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import nom.tam.fits.compression.algorithm.hcompress.HCompressor;
import nom.tam.fits.compression.algorithm.hcompress.HCompressorOption;
import nom.tam.fits.compression.algorithm.plio.PLIOCompress;

/** Small valid inputs, from which fuzzing starts. Usage: {@code ReaderSeeds TARGET FOLDER} */
public final class ReaderSeeds {
  private static final long[] PIXELS = new Random(1).longs(48, 0, 90).toArray();

  private static final String ENVI =
      """
      ENVI
      description = {a,
        b}
      samples = 4
      lines = 3
      bands = 2
      header offset = 5
      data type = 2
      interleave = bip
      byte order = 1
      data ignore value = -9999
      data gain values = {1.5, 2}
      wavelength = {400, 500}
      bbl = {1, 0}
      band names = {a, b}
      class lookup = {0, 0, 0, 255, 9, 9}
      map info = {UTM, 1, 1, 440720, 3751320, 60, 60, 11, North, WGS-84, units=Meters, rotation=9}
      projection info = {9, 6378206.4, 6356583.8, 23.0, -96.0, 0., 0., 29.5, 45.5, Albers}
      geo points = {1, 1, 32.5, -117.1, 4, 3, 32.4, -117.0}
      """;

  private static final String WKT =
      "coordinate system string = {PROJCS[\"a\",GEOGCS[\"b\",DATUM[\"D_WGS_1984\",SPHEROID[\"c\","
          + "6378137,298.25]]],PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"Scale_Factor\",1],"
          + "UNIT[\"Meter\",1],AUTHORITY[\"EPSG\",\"32611\"]]}\n";

  private ReaderSeeds() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments[1]));
    List<byte[]> seeds = of(arguments[0]);
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(folder.resolve("seed" + i), seeds.get(i));
    }
  }

  static List<byte[]> of(String target) {
    return switch (target) {
      case "Fits" -> fits();
      case "FitsTile" -> tiles();
      case "Envi" ->
          List.of(ENVI.getBytes(UTF_8), ENVI.getBytes(UTF_16), (ENVI + WKT).getBytes(UTF_8));
      case "Text" ->
          List.of(
              "A       = 'x&'\nCONTINUE  'y''z' / c\nHIERARCH A B = 1.5D3\n".getBytes(UTF_8),
              "é.hdr\r\né.img.gz\r\nb.HDR\r\nB\r\n".getBytes(UTF_16));
      default -> List.of();
    };
  }

  private static List<byte[]> fits() {
    String cards = "BSCALE=1 BZERO=32768 BLANK=3 EXTNAME='A' BUNIT='adu'";
    String quantised =
        "ZCMPTYPE='RICE_1' ZNAME1='BYTEPIX' ZVAL1=4 ZTILE1=4 ZTILE2=6 ZTILE3=2 ZBLANK=3 ZDITHER0=9"
            + " ZQUANTIZ='SUBTRACTIVE_DITHER_1' THEAP=20 TFIELDS=3 TTYPE1='COMPRESSED_DATA'"
            + " TFORM1='1PB(9)' TTYPE2='ZSCALE' TFORM2='1D' TTYPE3='ZBLANK' TFORM3='J'";
    byte[] packed = rice(PIXELS);
    byte[] row = ByteBuffer.allocate(20).putInt(packed.length).putInt(0).putDouble(2).array();
    byte[] plain = samples(16, PIXELS);
    return List.of(
        new FitsBuilder().image(16, axes(4, 6, 2), plain, cards).bytes(),
        new FitsBuilder().image(8, axes(), new byte[0], "").image(-32, axes(24), plain, "").bytes(),
        new FitsBuilder().table(-32, axes(4, 6, 2), 1, row, packed, quantised).bytes(),
        new FitsBuilder()
            .tiles(16, axes(48, 2), List.of(gzip(plain), gzip(plain)), cards + " ZCMPTYPE='GZIP_2'")
            .bytes());
  }

  private static List<byte[]> tiles() {
    byte[] plain = samples(16, PIXELS);
    ShortBuffer pixels = ByteBuffer.wrap(plain).asShortBuffer();
    ByteBuffer plio = ByteBuffer.allocate(1024);
    new PLIOCompress.ShortPLIOCompressor().compress(pixels.duplicate(), plio);
    ByteBuffer hcompress = ByteBuffer.allocate(1024);
    HCompressorOption shape = new HCompressorOption().setTileWidth(8).setTileHeight(6).setScale(4);
    new HCompressor.ShortHCompressor(shape).compress(pixels.duplicate(), hcompress);
    return List.of(
        tile(0, rice(PIXELS)),
        tile(1, gzip(plain)),
        tile(2, gzip(plain)),
        tile(3, Arrays.copyOf(plio.array(), plio.position())),
        tile(4, Arrays.copyOf(hcompress.array(), hcompress.position())),
        tile(5, Arrays.copyOf(hcompress.array(), hcompress.position())),
        tile(8, plain));
  }

  private static byte[] tile(int codec, byte[] bytes) {
    return ByteBuffer.allocate(4 + bytes.length)
        .put(new byte[] {(byte) codec, 0, 7, 5})
        .put(bytes)
        .array();
  }
}
