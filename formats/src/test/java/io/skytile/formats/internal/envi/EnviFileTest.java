package io.skytile.formats.internal.envi;

import static io.skytile.formats.internal.Reads.assertRefused;
import static io.skytile.formats.internal.Reads.first;
import static io.skytile.formats.internal.Reads.open;
import static io.skytile.formats.internal.Reads.pixels;
import static io.skytile.formats.testing.FitsBuilder.gzip;
import static io.skytile.formats.testing.FitsBuilder.samples;
import static java.lang.Float.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.skytile.formats.internal.Reads;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.decode.Interleave;
import io.skytile.formats.internal.io.MemorySource;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EnviFileTest {
  /** Later fields replace these. */
  private static final String HEADER =
      "ENVI\nsamples = 2\nlines = 1\nbands = 2\ndata type = 1\nbyte order = 1\n";

  private static final byte[] DATA = {1, 2, 3, 4};

  @TempDir Path folder;

  private static ImageFile inMemory(byte[] header, byte[] data) throws IOException {
    return EnviFile.open(new MemorySource("a.hdr", header), new MemorySource("a.img", data));
  }

  private static ImageFile inMemory(String fields, byte[] data) throws IOException {
    return inMemory((HEADER + fields).getBytes(UTF_8), data);
  }

  @Property(tries = 80, seed = "3")
  void anyWindowIsACropOfTheWhole(@ForAll long seed, @ForAll Interleave interleave)
      throws IOException {
    Random random = new Random(seed);
    int[][] types = {
      {1, 8}, {2, 16}, {3, 32}, {4, -32}, {5, -64}, {12, 16}, {13, 32}, {14, 64}, {15, 64}
    };
    int[] type = types[random.nextInt(types.length)];
    int width = 1 + random.nextInt(random.nextBoolean() ? 9 : 3000);
    int height = 1 + random.nextInt(6);
    int bands = 1 + random.nextInt(random.nextBoolean() ? 3 : 90_000 / width / height + 1);
    int offset = random.nextInt(9);
    boolean big = random.nextBoolean();
    long[] values = random.longs((long) width * height * bands, 0, 256).toArray();
    byte[] planes = samples(type[1], values);
    int size = planes.length / values.length;
    byte[] data = new byte[offset + planes.length];
    for (int i = 0; i < values.length; i++) {
      int x = i % width;
      int y = i / width % height;
      int band = i / width / height;
      int place =
          switch (interleave) {
            case BSQ -> i;
            case BIL -> (y * bands + band) * width + x;
            case BIP -> (y * width + x) * bands + band;
          };
      for (int k = 0; k < size; k++) {
        data[offset + place * size + (big ? k : size - 1 - k)] = planes[i * size + k];
      }
    }
    String fields =
        "samples=%d\nlines=%d\nbands=%d\ndata type=%d\ninterleave=%s\nheader offset=%d\nbyte order=%d"
            .formatted(width, height, bands, type[0], interleave, offset, big ? 1 : 0);
    Reads.assertWindowsAreCrops(first(inMemory(fields, data)), values, random);
  }

  @Test
  void theLayoutFollowsTheInterleave() throws IOException {
    String fields = "lines = 2\nheader offset = 10\ninterleave = ";
    assertThat(first(inMemory(fields + "bsq", new byte[18])).layout().ranges(1, 1))
        .containsExactly(new ByteRange(12, 2), new ByteRange(16, 2));
    assertThat(first(inMemory(fields + "bil", new byte[18])).layout().ranges(1, 1))
        .containsExactly(new ByteRange(14, 4));
  }

  @Test
  void theIgnoreValueIsComparedBeforeEachBandsGain() throws IOException {
    String fields = "interleave = bil\ndata ignore value = 2.0e+00\ndata gain values = {2, 0.5}";
    assertThat(pixels(inMemory(fields, DATA))).isEqualTo(new float[] {2, NaN, 1.5f, 2});
  }

  @ParameterizedTest
  @CsvSource({
    "1, 8, 255, -1, false",
    "1, 8, 255, 255, true",
    "1, 8, 2, 2.5, false",
    "2, 16, -1, 65535, false",
    "2, 16, 0, nan, false",
    "13, 32, -1, 4294967295, true",
    "15, 64, -1, 18446744073709551615, true",
    "15, 64, -2, 18446744073709551615, false",
    "4, -32, -9999, -9.999E3, true",
    "4, -32, 0, NaN, false"
  })
  void theIgnoreValueIsComparedInTheSamplesType(
      int type, int bitpix, long stored, String ignore, boolean missing) throws IOException {
    String fields = "samples=1\nbands=1\ndata type=" + type + "\ndata ignore value=" + ignore;
    assertThat(Float.isNaN(pixels(inMemory(fields, samples(bitpix, stored)))[0]))
        .isEqualTo(missing);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8", "UTF-16", "UTF-16LE", "ISO-8859-1"})
  void aHeaderReadsTheSameHoweverItWasSaved(String charset) throws IOException {
    String text =
        HEADER
            + "description = {é,\n lines = 9}\n; bands = 9\nwavelength = {\n 400,\n 500 }\nbbl = {1, 0}\n"
            + "interleave = bip ; by pixel\nmap info = {UTM, 1, 1, 500, 900, 30, 30, 11, North, WGS-84}\n";
    String marked = charset.equals("UTF-8") ? "\ufeff" + text : "\n# edited\n" + text;
    for (String variant :
        List.of(marked, text.replace("\n", " \r\n\r\n"), text.toUpperCase(Locale.ROOT))) {
      ImageFile file = inMemory(variant.getBytes(charset), DATA);
      ImageInfo image = file.images().get(0);
      assertThat(image.metadata().bands())
          .extracting(Band::wavelength, Band::bad)
          .containsExactly(tuple(400.0, false), tuple(500.0, true));
      assertThat(image.metadata().items().get("description")).isEqualToIgnoringCase("é, lines = 9");
      assertThat(image.metadata().georeference().crs().epsg()).isEqualTo(32611);
      assertThat(pixels(file)).containsExactly(1, 3, 2, 4);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "samples = | has no \"samples\"",
        "lines = 0 | \"lines\" is 0",
        "lines = 1e999999999 | \"lines\" is 1e999999999",
        "samples = 2000000000 | past the limits",
        "data type = 7 | data type 7 is not supported",
        "interleave = tiles | bsq, bil or bip",
        "byte order = 2 | 0 or 1",
        "data ignore value = 1,5 | not a number",
        "major frame offsets = {4, 0} | major frame offsets",
        "wavelength = {1, 2 | no closing brace",
        "header offset = 1 | truncated"
      })
  void malformedHeadersAreRefused(String field, String phrase) {
    assertRefused(() -> inMemory(field, DATA), "a.hdr", phrase);
  }

  @Test
  void surplusBytesAndAnUnstatedLayoutAreWarnings() throws IOException {
    assertThat(inMemory("", DATA).warnings()).singleElement().asString().contains("BSQ is assumed");
    ImageFile file = inMemory("bands = 1\ndata type = 2\nbyte order =", new byte[] {1, 0, 2, 0, 9});
    assertThat(file.warnings()).hasSize(2).allMatch(warning -> warning.startsWith("a.img: "));
    assertThat(pixels(file)).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "a.hdr, a.img",
    "a.img.hdr, a.img",
    "a.HDR, a",
    "Scene.Hdr, SCENE.BIL",
    "v1.2.hdr, v1.2.cube",
    "12:30 [x].hdr, 12:30 [x].dat",
    "a.hdr, a.img.gz"
  })
  void eitherFileMayBeNamed(String header, String data) throws IOException {
    Files.writeString(folder.resolve(header), HEADER);
    Files.write(folder.resolve(data), data.endsWith(".gz") ? gzip(DATA) : DATA);
    for (String name : List.of(header, data)) {
      ImageFile file = open(folder.resolve(name));
      assertThat(file.images().get(0).file()).isEqualTo(folder.resolve(data).toString());
      assertThat(pixels(file)).containsExactly(1, 2, 3, 4);
    }
  }

  @Test
  void samplesThatLookLikeAMagicNumberAreStillSamples() throws IOException {
    Files.writeString(folder.resolve("a.hdr"), HEADER);
    for (byte[] data : List.of(new byte[] {73, 73, 42, 0}, new byte[] {31, -117, 8, 0})) {
      assertThat(pixels(open(Files.write(folder.resolve("a.img"), data))))
          .containsExactly(data[0], data[1] & 0xff, data[2], 0);
    }
  }

  @Test
  void aHeaderNeedsExactlyOneDataFile() throws IOException {
    Path header = Files.writeString(folder.resolve("a.hdr"), HEADER);
    Path picture = Files.write(folder.resolve("a.png"), DATA);
    assertRefused(() -> open(header), "a.hdr", "no data file");
    assertRefused(() -> open(picture), "a.png", "not a FITS");
    Files.write(folder.resolve("a.img"), DATA);
    Path data = Files.write(folder.resolve("a.dat"), DATA);
    assertRefused(() -> open(header), "[a.dat, a.img]");
    Files.writeString(header, "NROWS 1\nNCOLS 4\n");
    assertRefused(() -> open(data), "a.hdr", "not an ENVI header");
  }

  @Test
  void sidecarsAreNoDataFiles() {
    String names =
        "a.hdr a.img a.sta a.img.aux.xml a.png a.img.ovr a.notes b.HDR b b.enp c.dat.hdr c.dat c.raw"
            + " d.hdr d.tif e.img f.hdr f.cube g.hdr g.img g.dat g.dat.hdr";
    assertThat(EnviNames.dataFiles(List.of(names.split(" "))))
        .containsExactlyInAnyOrder("a.img", "b", "c.dat", "f.cube", "g.img", "g.dat");
  }
}
