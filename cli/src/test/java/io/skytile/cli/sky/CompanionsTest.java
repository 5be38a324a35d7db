package io.skytile.cli.sky;

import static io.skytile.cli.sky.Outputs.rows;
import static io.skytile.formats.testing.FitsBuilder.axes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.solvers.internal.extract.Frames;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.apache.commons.csv.CSVRecord;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The images that are read with a frame, and those that are written of it. */
class CompanionsTest {
  private static final int WIDTH = 500;
  private static final int HEIGHT = 400;
  private static final float[] FRAME =
      Frames.withTrail(new SyntheticSky(WIDTH, HEIGHT, 120, 1).render()).samples();

  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void writeFrame() throws IOException {
    archive = new Archive(folder);
    archive.write("in/a_sci.fits", file(FRAME));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--weight _sci=_wht",
        "--detect-on _sci=_det -WEIGHT_IMAGE _det=_det_wht,_sci=_wht -BACKPHOTO_TYPE LOCAL"
      })
  void everyColumnAndMapIsTheSameUnderAnyTilesThreadsAndBlocks(String keys) throws IOException {
    archive.write("in/a_wht.fits", file(map((x, y) -> x % 97 == 0 ? 0 : 50 + y / 10)));
    archive.write("flags.fits", file(map((x, y) -> (x + y) % 7)));
    archive.write(
        "in/a_det.fits", file(map((x, y) -> (int) (2 * FRAME[y * WIDTH + x]) + x * y % 5)));
    archive.write("in/a_det_wht.fits", file(map((x, y) -> y % 89 == 0 ? 0 : 9)));
    archive.write("stars.psf", psf());
    Files.writeString(folder.resolve("stars.nnw"), "NNW\n2 10 1\n" + "0.1 ".repeat(33));
    String columns = String.join(",", ColumnList.knownNames()).replace("VIGNET", "VIGNET(21,15)");
    String line =
        "extract ~/in/a_sci.fits -o ~/c.ldac --overwrite --flag-image ~/flags.fits"
            + " -PSF_NAME ~/stars.psf -STARNNW_NAME ~/stars.nnw "
            + keys
            + " -CHECKIMAGE_TYPE SEGMENTATION,-OBJECTS -CHECKIMAGE_NAME ~/maps/s.fits,~/maps/o.fits"
            + " -PHOT_APERTURES 4,30 -GAIN 2 --columns "
            + columns
            + ",FLUX_APER(2)";
    archive.run(0, line + " --threads 1");
    var whole = List.of(archive.contents("c.ldac"), archive.contents("maps"));
    assertThat(whole.get(0).get("").length()).isGreaterThan(100_000);
    assertThat(whole.get(1)).hasSize(2);

    for (String cut : List.of("--tile 70x45", "--threads 2 -D fs.local.block.size=100000")) {
      archive.run(0, line + " " + cut);
      assertThat(whole.equals(List.of(archive.contents("c.ldac"), archive.contents("maps"))))
          .as(cut)
          .isTrue();
    }
  }

  @Test
  void bandsThatAreDetectedOnOneImageHaveItsRowsAndTheirOwnFluxes() throws IOException {
    float[] brighter = FRAME.clone();
    for (int i = 0; i < brighter.length; i++) {
      brighter[i] *= 4;
    }
    archive.write("in/b.fits", file(brighter));
    archive.write("in/c.fits", file(map((x, y) -> 7)));
    archive.run(0, "extract ~/in/a_sci.fits -o ~/alone.csv");

    archive.run(0, "extract ~/in --detect-on ~/in/a_sci.fits -o ~/bands.csv --engine spark");

    List<CSVRecord> alone = rows(folder.resolve("alone.csv"));
    List<CSVRecord> bands = rows(folder.resolve("bands.csv"));
    assertThat(bands).hasSize(3 * alone.size()).hasSizeGreaterThan(200);
    for (int i = 0; i < bands.size(); i++) {
      CSVRecord own = alone.get(i % alone.size());
      for (String name : List.of("NUMBER", "X_IMAGE", "A_IMAGE", "KRON_RADIUS")) {
        assertThat(bands.get(i).get(name)).isEqualTo(own.get(name));
      }
      for (String name : List.of("FLUX_ISO", "FLUX_MAX", "FLUX_APER", "FLUX_AUTO")) {
        double expected = List.of(1, 4, 0).get(i / alone.size()) * number(own, name);
        assertThat(number(bands.get(i), name))
            .isCloseTo(expected, within(0.1 + 1e-5 * Math.abs(expected)));
      }
    }
  }

  @Test
  void anotherGridIsRefusedForDetectionButOnlyNamedInSextractorsPair() throws IOException {
    String wcs =
        "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRPIX1=1 CRPIX2=1 CD1_1=1E-4 CD2_2=1E-4 CRVAL2=0 CRVAL1=";
    archive.write("g.fits", add(new FitsBuilder(), FRAME, wcs + 10).bytes());
    archive.write("r.fits", add(new FitsBuilder(), FRAME, wcs + 11).bytes());

    assertThat(
            archive
                .run(1, "extract ~/g.fits --detect-on ~/r.fits -o ~/c.csv")
                .messages()
                .toString())
        .contains("does not line up", "--ignore-grid");
    for (String images :
        List.of("~/r.fits,~/g.fits", "~/g.fits --detect-on ~/r.fits --ignore-grid")) {
      assertThat(
              archive.run(0, "extract " + images + " -o ~/c.csv --overwrite").messages().toString())
          .contains("g.fits is measured at the pixels of");
    }
  }

  @Test
  void aDetectionImageOrAPsfThatDoesNotFitIsNamed() throws IOException {
    archive.write("small.fits", Archive.frame(1));
    archive.write("cut.psf", Arrays.copyOf(psf(), 2 * FitsBuilder.BLOCK + 100));

    assertThat(
            archive.run(1, "extract ~/small.fits,~/in/a_sci.fits -o ~/c.csv").messages().toString())
        .contains("detection image", "small.fits", "64x64");
    assertThat(
            archive
                .run(1, "extract ~/small.fits -o ~/c.csv --columns FLUX_PSF -PSF_NAME ~/cut.psf")
                .messages()
                .toString())
        .contains("cut.psf is not usable");
  }

  @Test
  void planesThatSkytileWroteAreUsedWithoutCountingPhotonsTwice() throws IOException {
    float[] weight = new float[WIDTH * HEIGHT];
    Arrays.fill(weight, 100 * WIDTH, weight.length, 0.01f);
    float[] mask = map((x, y) -> x < 100 ? 4 : 0);
    for (String own : List.of("T", "F")) {
      FitsBuilder file = add(new FitsBuilder(), FRAME, "");
      add(file, weight, "EXTNAME='WEIGHT' SKYPLANE=" + own);
      archive.write(own + ".fits", add(file, mask, "EXTNAME='MASK' SKYPLANE=" + own).bytes());
      archive.run(0, "extract ~/" + own + ".fits --gain 0.01 -o ~/" + own + ".csv");
    }

    assertThat(rows(folder.resolve("T.csv")))
        .allMatch(row -> number(row, "X_IMAGE") > 100 && number(row, "Y_IMAGE") > 100)
        .filteredOn(row -> row.get("FLAGS").equals("0"))
        .hasSizeBetween(20, 120)
        .allSatisfy(
            row ->
                assertThat(number(row, "FLUXERR_APER"))
                    .isCloseTo(10 * Math.sqrt(25 * Math.PI), within(0.5)));
    assertThat(rows(folder.resolve("F.csv"))).anyMatch(row -> number(row, "X_IMAGE") < 100);
  }

  @Test
  void anRmsImageIsFoundByHduByPatternOrByName() throws IOException {
    float[] rms = map((x, y) -> 10);
    archive.write("in/a_rms.fits", file(rms));
    archive.write("in/a_sci.noise.fits", file(rms));
    archive.write(
        "both.fits", add(add(new FitsBuilder(), FRAME, ""), rms, "EXTNAME='NOISE'").bytes());
    String options = " --overwrite -o ~/c.csv --columns X_IMAGE,FLUXERR_APER,FLAGS --rms ";

    archive.run(0, "extract ~/both.fits" + options + "[NOISE]");

    String expected = Files.readString(folder.resolve("c.csv"));
    assertThat(rows(folder.resolve("c.csv")))
        .filteredOn(row -> row.get("FLAGS").equals("0"))
        .hasSizeGreaterThan(20)
        .allSatisfy(
            row ->
                assertThat(number(row, "FLUXERR_APER"))
                    .isCloseTo(10 * Math.sqrt(25 * Math.PI), within(0.5)));
    for (String name : List.of("_sci=_rms", "{name}.noise.fits", "~/both.fits[1]")) {
      archive.run(0, "extract ~/in/a_sci.fits" + options + name);
      assertThat(folder.resolve("c.csv")).as(name).hasContent(expected);
    }
  }

  @Test
  void aMaskHidesPixelsAndIsNoFrameItself() throws IOException {
    archive.write("in/a_msk.fits", file(map((x, y) -> x < 250 ? 4 : 0)));

    archive.run(0, "extract ~/in -o ~/c.csv --mask _sci=_msk");

    assertThat(rows(folder.resolve("c.csv")))
        .hasSizeGreaterThan(20)
        .allMatch(row -> number(row, "X_IMAGE") > 250 && row.get("FILE").endsWith("a_sci.fits"));
  }

  @Test
  void aFrameWithoutUsableWeightsIsSkippedUntilTheyCome() throws IOException {
    archive.write("in/a_wht.fits", file(map((x, y) -> 1)));
    archive.write("in/b_sci.fits", file(FRAME));
    archive.write("in/c_sci.fits", file(FRAME));
    archive.write("in/c_wht.fits", Archive.frame(1));
    String line = "extract ~/in -o ~/c.csv --weight _sci=_wht";

    assertThat(archive.run(3, line).messages())
        .anyMatch(
            message -> message.matches(".*b_sci.fits: its weight image .*b_wht.fits.*no such.*"))
        .anyMatch(
            message -> message.matches(".*c_sci.fits: .*64x64 pixels and the frame 500x400.*"));
    int each = rows(folder.resolve("c.csv")).size();

    archive.write("in/b_wht.fits", file(map((x, y) -> 4)));
    archive.write("in/c_wht.fits", file(map((x, y) -> 16)));
    assertThat(archive.resume(0, line).get("resumedInputs").asInt()).isOne();
    assertThat(rows(folder.resolve("c.csv"))).hasSize(3 * each);
  }

  @Test
  void theSegmentationMapHoldsEachObjectsNumberOnItsPixels() throws IOException {
    archive.run(0, "extract ~/in/a_sci.fits -o ~/c.csv --segmentation ~/s.fits");
    archive.run(0, "extract ~/in/a_sci.fits -o ~/plain.csv");

    List<CSVRecord> rows = rows(folder.resolve("c.csv"));
    int[] areas = new int[rows.size() + 1];
    for (float number : pixels("s.fits", 0)) {
      areas[(int) number]++;
    }
    assertThat(rows)
        .hasSizeGreaterThan(50)
        .allSatisfy(
            row ->
                assertThat(areas[(int) number(row, "NUMBER")])
                    .isEqualTo((int) number(row, "ISOAREAF_IMAGE")));
    assertThat(folder.resolve("c.csv")).hasSameBinaryContentAs(folder.resolve("plain.csv"));
  }

  @Test
  void aFileOfSeveralFramesGetsAMapOfAsMany() throws IOException {
    archive.write("two.fits", add(add(new FitsBuilder(), map((x, y) -> 1), ""), FRAME, "").bytes());

    archive.run(0, "extract ~/two.fits ~/in -o ~/c.csv --segmentation ~/maps/");

    assertThat(pixels("maps/two.segmentation.fits", 0)).containsOnly(0);
    assertThat(pixels("maps/two.segmentation.fits", 1))
        .contains(1)
        .isEqualTo(pixels("maps/a_sci.segmentation.fits", 0));
  }

  @Test
  void aResumedRunReplacesItsOwnMapsAndNoOtherFile() throws IOException {
    Files.writeString(
        folder.resolve("my.sex"),
        "CHECKIMAGE_TYPE BACKGROUND,SEGMENTATION\nCHECKIMAGE_NAME %1$s/mine.fits,%1$s/s.fits"
            .formatted(folder));
    archive.write("mine.fits", Archive.frame(5));
    String line = "extract ~/in/a_sci.fits -c ~/my.sex -o ~/c.csv --resume";
    assertThat(archive.run(0, line).messages())
        .anyMatch(message -> message.matches(".*left out.*mine.fits.*exists.*"));
    assertThat(pixels("s.fits", 0)).contains(1);

    archive.write("in/a_sci.fits", file(map((x, y) -> 1)));
    archive.run(0, line);

    assertThat(pixels("s.fits", 0)).containsOnly(0);
    assertThat(folder.resolve("mine.fits")).hasBinaryContent(Archive.frame(5));
    String demand = "extract ~/in/a_sci.fits -o ~/d.csv --segmentation ";
    assertThat(archive.run(1, demand + "~/mine.fits").messages().get(0)).contains("--overwrite");
    assertThat(archive.run(1, demand + "~/in/a_sci.fits --overwrite").messages().get(0))
        .contains("an input");
  }

  /** A Gaussian PSF that is the same everywhere. */
  private static byte[] psf() {
    ByteBuffer samples = ByteBuffer.allocate(Float.BYTES * 15 * 15);
    for (int i = 0; i < 15 * 15; i++) {
      samples.putFloat(
          (float) (Math.exp(-Math.pow(Math.hypot(i % 15 - 7, i / 15 - 7), 2) / 4) / 4 / Math.PI));
    }
    return new FitsBuilder()
        .image(8, axes(), new byte[0], "")
        .hdu(
            "XTENSION='BINTABLE' BITPIX=8 NAXIS=2 NAXIS1=900 NAXIS2=1 PCOUNT=0 GCOUNT=1 TFIELDS=1 TFORM1='225E' PSF_SAMP=1 PSF_FWHM=3.3 PSFAXIS1=15 PSFAXIS2=15",
            samples.array())
        .bytes();
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private float[] pixels(String name, int image) throws IOException {
    var path = new org.apache.hadoop.fs.Path(folder.resolve(name).toUri());
    try (ImageFile file = ImageFiles.open(path, new Configuration())) {
      ImageInfo info = file.images().get(image);
      float[] pixels = new float[WIDTH * HEIGHT];
      file.reader(info).read(info.bounds(), 0, 1, pixels);
      return pixels;
    }
  }

  private static float[] map(IntBinaryOperator value) {
    float[] pixels = new float[WIDTH * HEIGHT];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = value.applyAsInt(i % WIDTH, i / WIDTH);
    }
    return pixels;
  }

  private static byte[] file(float[] pixels) {
    return add(new FitsBuilder(), pixels, "").bytes();
  }

  private static FitsBuilder add(FitsBuilder file, float[] pixels, String cards) {
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * WIDTH * HEIGHT);
    bytes.asFloatBuffer().put(pixels, 0, WIDTH * HEIGHT);
    return file.image(-32, axes(WIDTH, HEIGHT), bytes.array(), cards);
  }
}
