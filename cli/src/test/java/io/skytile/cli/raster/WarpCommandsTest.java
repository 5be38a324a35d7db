package io.skytile.cli.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.skytile.cli.testing.PlacedImages;
import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.coordinates.sky.RelativeGrid;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarpCommandsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void writeInputs() throws IOException {
    PlacedImages.frames(folder.resolve("frames"), 4, 150);
    PlacedImages.scenes(folder.resolve("scenes"), SampleType.UINT16);
  }

  private static Run run(String line) {
    return Run.in(folder, line + " --overwrite");
  }

  private static StoredImage image(String name) throws IOException {
    return StoredImage.read(folder.resolve(name));
  }

  private static double[] values(String name) throws IOException {
    FloatBuffer floats =
        ByteBuffer.wrap(image(name).samples()).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    return IntStream.range(0, floats.limit()).mapToDouble(floats::get).toArray();
  }

  private static Map<String, Double> brightest(String extract) throws IOException {
    run("extract " + extract + " -o ~/stars.csv --threshold 20 --aperture-radius 10").ends(0);
    List<String> lines = Files.readAllLines(folder.resolve("stars.csv"));
    assertThat(lines).hasSize(2);
    List<String> names = List.of(lines.get(0).split(","));
    List<String> row = List.of(lines.get(1).split(",", -1));
    return names.stream()
        .collect(
            Collectors.toMap(name -> name, name -> Numbers.parse(row.get(names.indexOf(name)), 0)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "coadd ~/frames",
        "coadd ~/frames --combine clipped --resolution 0.8",
        "warp ~/frames/frame-3.fits --like ~/frames/frame-0.fits",
        "warp ~/scenes/a.tif --crs EPSG:4326 --resampling cubic",
        "mosaic ~/scenes --crs EPSG:3857 --resampling average --combine median",
        "mosaic ~/scenes --crs EPSG:32634"
      })
  void bytesDoNotDependOnTiles(String command) throws IOException {
    run(command + " -o ~/whole.tif").ends(0);
    run(command + " -o ~/cut.tif --tile 37x11 -D fs.local.block.size=30000").ends(0);
    assertArrayEquals(image("whole.tif").samples(), image("cut.tif").samples());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"coadd ~/frames", "mosaic ~/scenes --cog", "warp ~/scenes/a.tif --crs 4326"})
  void sparkGivesTheSameBytes(String command) throws IOException {
    run(command + " -o ~/threads.tif").ends(0);
    run(command + " -o ~/spark.tif --engine spark").ends(0);
    assertArrayEquals(image("threads.tif").samples(), image("spark.tif").samples());
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 90, -89.999})
  void starKeepsItsPlaceAndFluxAtRightAscensionZeroAndThePoles(double dec) throws IOException {
    Path field = Files.createDirectory(folder.resolve("field" + dec));
    for (int i = 0; i < 4; i++) {
      PlacedImages.frame(field.resolve(i + ".fits"), 100, 0, dec, i, "");
    }
    run("coadd " + field + " -o ~/deep.fits --resolution 0.3 --plot ~/cover.png")
        .ends(0, "from 4 images");
    assertThat(image("deep.fits").spec().width()).isBetween(120, 170);
    assertThat(ImageIO.read(folder.resolve("cover.png").toFile()).getWidth()).isGreaterThan(300);
    Map<String, Double> star = brightest("~/deep.fits --weight {name}.weight.fits");
    assertThat(star.get("DELTA_J2000")).isCloseTo(dec, within(PlacedImages.STEP / 50));
    assertThat(star.get("FLUX_APER")).isCloseTo(PlacedImages.FLUX, withinPercentage(1));
  }

  @Test
  void extractOnACoaddGivesTheErrorOfFourFrames() throws IOException {
    run("coadd ~/frames -o ~/four.fits --rms ~/four.rms.fits").ends(0);
    Cards header = Cards.of(image("four.fits").spec().metadata().cards());
    assertThat(header.number("EXPTIME")).hasValue(240);
    assertThat(header.number("GAIN").orElseThrow()).isCloseTo(8, withinPercentage(1));
    double expected = PlacedImages.NOISE / 2 * Math.sqrt(Math.PI * 100);
    assertThat(brightest("~/four.fits --rms ~/four.rms.fits").get("FLUXERR_APER"))
        .isCloseTo(expected, withinPercentage(3));
  }

  @Test
  void zeroPointsScaleFluxAndWarpConservesIt() throws IOException {
    PlacedImages.frame(folder.resolve("zp.fits"), 100, 0, 30, 1, "ZP=25");
    run("coadd ~/zp.fits -o ~/scaled.fits --zero-point-key ZP --zero-point 27.5").ends(0);
    run("warp ~/scaled.fits -o ~/coarse.fits --crs icrs --resolution 0.6").ends(0);
    assertThat(brightest("~/coarse.fits").get("FLUX_APER"))
        .isCloseTo(10 * PlacedImages.FLUX, withinPercentage(1));
  }

  @Test
  void everyChipIsTakenWithItsWeightsAndMask() throws IOException {
    int[] axes = {40, 40};
    long[] weights = new long[1600];
    Arrays.fill(weights, 4);
    weights[20 * 40 + 20] = 0;
    FitsBuilder file = new FitsBuilder().image(8, FitsBuilder.axes(), new byte[0], "EXTEND=T");
    for (int chip = 1; chip <= 2; chip++) {
      String wcs =
          " CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRVAL1=9 CRVAL2=9 CDELT1=-1E-4 CDELT2=1E-4 CROTA2=3 CRPIX2=20 CRPIX1="
              + 45 * (chip - 1);
      long[] sky = new Random(chip).longs(1600, 90, 110).toArray();
      for (String name : List.of("SCI", "WEIGHT", "MASK")) {
        long[] pixels =
            name.equals("SCI")
                ? sky
                : name.equals("MASK") ? Arrays.stream(weights).map(w -> 4 - w).toArray() : weights;
        file.image(
            16,
            axes,
            FitsBuilder.samples(16, pixels),
            "EXTNAME='" + name + "' EXTVER=" + chip + wcs);
      }
    }
    Files.write(folder.resolve("chips.fits"), file.bytes());
    run("coadd ~/chips.fits -o ~/both.fits.fz --absolute-weights").ends(0, "from 2 images");
    double[] both =
        Arrays.stream(values("both.weight.fits.fz")).filter(weight -> weight > 0).toArray();
    // Each chip loses 5 rows and columns, and a hole of 6 x 6.
    assertThat(both.length).isBetween(2 * (35 * 35 - 36) - 20, 2 * (35 * 35 - 36) + 20);
    assertThat(both).containsOnly(new double[] {4}, within(1e-4));

    run("warp ~/chips.fits -o ~/warped.fits --like ~/both.fits.fz").ends(0);
    run("coadd ~/warped.fits -o ~/again.fits --absolute-weights --like ~/both.fits.fz").ends(0);
    assertThat(values("again.weight.fits"))
        .containsExactly(values("both.weight.fits.fz"), within(1e-4));
    run("calc a ~/warped.fits[MASK] -o ~/mask.fits").ends(0);
    assertThat(Arrays.stream(values("mask.fits")).sum()).isEqualTo(4);
  }

  @Test
  void framesOnARelativeGridAreAdded() throws IOException {
    Path related = Files.createDirectory(folder.resolve("related"));
    for (int i = 0; i < 2; i++) {
      List<String> cards =
          RelativeGrid.cards(
              "plane", new double[2], new double[] {7 * i, 0}, new double[] {1, 0, 0, 1});
      image("frames/frame-0.fits")
          .with(Metadata.ofCards(cards))
          .write(related.resolve(i + ".fits"));
    }
    run("coadd ~/related -o ~/related.fits --combine sum --keep-sky").ends(0, "157 x 150");
    double[] frame = values("frames/frame-0.fits");
    assertThat(values("related.fits")[20]).isCloseTo(frame[20] + frame[13], within(1e-4));
  }

  @ParameterizedTest
  @EnumSource(names = {"UINT8", "INT16", "INT32", "FLOAT64"})
  void scenesOnOneGridAreCopiedExactly(SampleType type) throws IOException {
    Path scenes = PlacedImages.scenes(folder.resolve(type.name()), type);
    run("mosaic " + scenes + " -o ~/joined.tif --resampling cubic").ends(0, "78 x 50");
    run("warp ~/joined.tif -o ~/back.tif --like " + scenes + "/b.tif").ends(0);
    StoredImage back = image("back.tif");
    int size = back.spec().encoding().type().bytes();
    byte[] given = StoredImage.read(scenes.resolve("b.tif")).samples();
    // Both ends of a narrow type occur, so it is widened to have a value for the empty corners.
    assertThat(size).isEqualTo(type.bytes() * (type.bytes() <= 2 ? 2 : 1));
    for (int i = 0; i < 48 * 40; i++) {
      long bits = SampleBytes.get(given, i * type.bytes(), type.bytes());
      if (type.isInteger() || !Double.isNaN(Double.longBitsToDouble(bits))) {
        assertThat(SampleBytes.get(back.samples(), i * size, size))
            .isEqualTo(type == SampleType.UINT8 ? bits & 255 : bits);
      }
    }
  }

  @Test
  void overlapsAreCombinedAndGapsStayMissing() throws IOException {
    Path flat = Files.createDirectory(folder.resolve("flat"));
    int[] levels = {1, 9, 2};
    for (int i = 0; i < 3; i++) {
      byte[] pixels = new byte[100];
      Arrays.fill(pixels, (byte) levels[i]);
      ImageSpec spec = ImageSpec.of(10, 10, 1, Encoding.of(SampleType.UINT8), Metadata.NONE);
      // Across the antimeridian, with the last scene written in western longitudes.
      double west = i < 2 ? 179.5 + 0.25 * i : -180;
      PlacedImages.scene(new StoredImage(spec, pixels), 4326, west, 10 - 0.125 * i, 0.125)
          .write(flat.resolve(i + ".tif"));
    }
    for (Map.Entry<String, Integer> type :
        Map.of("last", 2, "first", 1, "mean", 4, "median", 2, "max", 9).entrySet()) {
      run("mosaic ~/flat -o ~/flat.tif --type float32 --combine " + type.getKey())
          .ends(0, "14 x 12");
      assertThat(values("flat.tif")[5 * 14 + 6]).isEqualTo((double) type.getValue());
      assertThat(values("flat.tif")[13]).isNaN();
    }
  }

  @Test
  void sceneAcrossTheAntimeridianGetsASmallGrid() throws IOException {
    PlacedImages.scene(image("scenes/a.tif"), 32660, 700_000, 5_000_000, 2000)
        .write(folder.resolve("fiji.tif"));
    for (String crs : List.of("EPSG:4326", "EPSG:3857")) {
      run("warp ~/fiji.tif -o ~/across.tif --type float32 --crs " + crs).ends(0);
      double[] across = values("across.tif");
      assertThat(across.length).isBetween(1500, 2600);
      assertThat(Arrays.stream(across).filter(Double::isFinite).count())
          .isGreaterThan(across.length * 3L / 4);
    }
  }

  @Test
  void badInputIsNamed() throws IOException {
    StoredImage.random(9, 9, 1, SampleType.UINT8, 1).write(folder.resolve("bare.fits"));
    PlacedImages.frame(folder.resolve("far.fits"), 20, 20, 10, 0, "");
    PlacedImages.scene(image("scenes/a.tif"), 26711, 500_000, 4_000_000, 30)
        .write(folder.resolve("nad27.tif"));
    PlacedImages.scene(image("scenes/a.tif"), 32633, 3e6, 1e6, 30)
        .write(folder.resolve("astray.tif"));
    Files.writeString(folder.resolve("broken.fits"), "SIMPLE  =");
    run("coadd ~/frames ~/bare.fits -o ~/no.fits").ends(1, "bare.fits: it has no coordinates");
    run("coadd ~/frames ~/scenes/a.tif -o ~/no.fits").ends(1, "a.tif: it lies on a map");
    run("coadd ~/far.fits ~/frames -o ~/no.fits").ends(1, "far.fits: with it the grid would have");
    run("mosaic ~/scenes ~/astray.tif -o ~/no.fits").ends(1, "astray.tif: with it the grid");
    run("warp ~/scenes/a.tif --like ~/far.fits -o ~/no.fits").ends(1, "it lies on a map");
    run("warp ~/nad27.tif --crs EPSG:4326 -o ~/no.fits").ends(1, "datum shift", "NAD27");
    run("warp ~/scenes/a.tif --crs EPSG:1 -o ~/no.fits").ends(2, "no coordinate system");
    run("warp ~/scenes/a.tif --bounds 1,2,3 -o ~/no.fits").ends(2, "XMIN,YMIN,XMAX,YMAX");
    assertThat(folder.resolve("no.fits")).doesNotExist();
    run("coadd ~/frames ~/far.fits --like ~/frames/frame-0.fits -o ~/some.fits")
        .ends(0, "far.fits misses the grid", "from 4 images");
    run("coadd ~/frames ~/broken.fits -o ~/some.fits").ends(3, "broken.fits", "from 4 images");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fits", "tif"})
  void resumedRunTakesOverFinishedRegions(String format) throws IOException {
    Path dir = Files.createDirectory(folder.resolve("resume-" + format));
    StoredImage scene = StoredImage.random(1100, 600, 1, SampleType.FLOAT32, 3);
    Path input = dir.resolve("scene.tif");
    PlacedImages.scene(scene, 32633, 500_000, 5_300_000, 30)
        .with(Compression.of(Codec.DEFLATE))
        .write(input);
    byte[] whole = Files.readAllBytes(input);
    FileTime time = Files.getLastModifiedTime(input);
    byte[] damaged = whole.clone();
    Arrays.fill(damaged, whole.length * 8 / 10, whole.length * 9 / 10, (byte) 255);
    String command = "mosaic " + input + " --threads 1 --resume -o " + dir + "/out." + format;

    Files.setLastModifiedTime(Files.write(input, damaged), time);
    Run.in(folder, command).ends(1);
    Files.setLastModifiedTime(Files.write(input, whole), time);
    Run.in(folder, command).ends(0, "regions had been done earlier");
    Run.in(folder, command).ends(0, "Nothing to do");

    run("mosaic " + input + " -o ~/direct." + format).ends(0);
    assertArrayEquals(
        image("direct." + format).samples(),
        StoredImage.read(dir.resolve("out." + format)).samples());
    assertThat(dir).isDirectoryNotContaining("glob:**regions*");
  }
}
