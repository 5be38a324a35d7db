package io.skytile.cli.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.Epsg;
import io.skytile.formats.internal.coordinates.WcsCards;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What surrounds the pixels counts: masks, sidecars, coordinate systems and headers. */
class SurroundingsTest {
  private static final Path SCRIPTS = Shared.ROOT.resolve("cli/src/test/python");

  /**
   * A folder, a command, its exit code, and phrases that it prints; without any, it may not warn.
   */
  private static final String CASES =
      """
      mask-band | stack mean ~/a.tif ~/b.tif -o ~/o.tif | 0
      mask-band | convert ~/a.tif ~/copy.tif | 0
      aux-xml | filter mean ~/a.tif -o ~/o.tif | 0
      world-file | calc b-a ~/a.tif ~/b.tif -o ~/o.tif | 1 | differ by up to 9000.00 pixels
      world-file | convert ~/a.tif ~/o.tif | 0
      undeclared-zero | filter mean ~/a.tif --input-nodata 0 -o ~/o.tif | 0
      undeclared-zero | filter mean ~/a.tif --input-nodata 0.5 -o ~/p.tif | 0 | hides nothing
      undeclared-zero | filter mean ~/a.tif --input-nodata zero -o ~/q.tif | 2 | must be a number
      zero-padding | extract ~/padded.fits -o ~/p.csv | 0 | --input-nodata 0
      zero-padding | background ~/padded.fits -o ~/p.fits | 0 | --input-nodata 0
      zero-padding | extract ~/padded.fits --input-nodata 0 -o ~/o.csv | 0
      zero-padding | extract ~/photons.fits -o ~/photons.csv | 0
      crs-unchecked | calc b-a ~/utm.tif ~/laea80.tif -o ~/o.tif | 1 | map projections differ
      crs-unchecked | calc b-a ~/e10.img ~/e80.img -o ~/o.tif | 1 | central meridian
      crs-unchecked | calc b-a ~/e10.img ~/laea10.tif -o ~/same.tif | 0
      crs-unchecked | extract ~/utm.tif --mask ~/laea80.tif -o ~/o.csv | 1 | --ignore-grid
      vertical-datum | calc b-a ~/egm96.tif ~/egm2008.tif -o ~/o.tif | 0 | vertical datums
      row-order | calc b-a ~/a.fits ~/b.fits -o ~/o.fits | 0 | row orders differ
      mixed-units | stack mean ~/adu.fits ~/rate.fits -o ~/o.fits | 0 | 'adu' | 'electron/s'
      mixed-units | calc a-b ~/adu.fits ~/rate.fits -o ~/p.fits | 0 | 'adu' | 'electron/s'
      mixed-units | calc a/b ~/adu.fits ~/rate.fits -o ~/q.fits | 0
      mixed-units | calc a-b ~/adu.fits ~/rate.fits --ignore-grid -o ~/r.fits | 0
      mixed-units | stack mean ~/rgb.img ~/bgr.img -o ~/o.tif | 0 | wavelengths differ
      flat-with-wcs | calc (a-b)/c ~/raw.fits ~/dark.fits ~/flat.fits -o ~/o.fits | 1 | --ignore-grid
      flat-with-wcs | calc (a-b)/c ~/raw.fits ~/dark.fits ~/flat.fits --ignore-grid -o ~/o.fits | 0
      weight-order | stack mean ~/frames --weights ~/weights -o ~/o.tif | 0
      one-outlier | stack clipped-mean ~/frames --weights ~/weights -o ~/o.fits | 0 | cannot lose an outlier
      one-outlier | stack clipped-mean ~/frames --weights ~/weights --deviation mad -o ~/mad.fits | 0
      qa-bitwise | calc where(bitand(b,24)==0,a,nan) ~/red.tif ~/qa.tif -o ~/o.tif | 0
      qa-bitwise | calc where((b&24)==0,a,nan) ~/red.tif ~/qa.tif -o ~/p.tif | 0 | bitand
      decibels | filter lee ~/before.tif --size 7 --looks 4.4 --db -o ~/o.tif | 0
      decibels | filter lee ~/before.tif --size 7 --looks 4.4 -o ~/p.tif | 0 | unit is dB
      decibels | change ~/before.tif ~/after.tif --method log-ratio --threshold 3 -o ~/q.tif | 0 | unit is dB
      stale-sidecars | convert ~/new.tif ~/out.tif --overwrite | 0
      stale-metadata | calc (b-a)/(b+a) ~/red.tif ~/nir.tif -o ~/o.tif | 0
      stale-metadata | calc a*1000 ~/a.fits -o ~/o.fits | 0
      plain-first | calc a*b ~/mask.tif ~/west.tif -o ~/o.tif | 0
      band-scales | convert ~/a.tif ~/o.fits | 0 | one scale for all bands
      envi-crs-lost | convert ~/krovak.tif ~/o.img | 0
      orientation | convert ~/a.tif ~/o.tif | 0
      float64-narrowed | extract ~/huge.fits --threshold 3 -o ~/o.csv | 0 | float32
      float64-narrowed | extract ~/pedestal.fits --threshold 3 -o ~/p.csv | 0 | float32
      """;

  @TempDir Path folder;

  @Test
  void madeCasesGiveTheirRightResults() throws Exception {
    python("surroundings_oracle.py", "make", folder);
    runCases();
  }

  @Test
  @Tag("long")
  void storedCasesGiveTheirRightResults() throws Exception {
    FileUtils.copyDirectory(Shared.path("cases").toFile(), folder.toFile());
    runCases();
  }

  @Test
  void randomMasksAndSidecarsAreReadAsGdalReadsThem() throws Exception {
    python("sidecars_oracle.py", "make", folder, 200);
    Run.in(folder, "calc a ~/in -o ~/values/ --format tiff").ends(0);
    Run.in(folder, "convert ~/in ~/copies/ --format tiff").ends(0);
    assertThat(python("sidecars_oracle.py", "check", folder)).contains("200 agree");
  }

  @Test
  void cloudOptimisedFilesPassTheValidatorWithGdalsOverviews() throws Exception {
    python("cog_oracle.py", "make", folder);
    Run.in(folder, "convert ~/in ~/out/ --cog -D fs.local.block.size=400000").ends(0);
    assertThat(python("cog_oracle.py", "check", folder)).contains("4 agree");
    Run.in(folder, "ingest ~/out/masked.tif -o ~/set").ends(0);
    Run.in(folder, "verify ~/set").ends(0);
    Run.in(folder, "convert ~/set ~/back.tif").ends(0);
    Run.in(folder, "convert ~/out/masked.tif ~/masked.fits").ends(0);
    assertThat(values("back.tif"))
        .isEqualTo(values("in/masked.tif"))
        .isEqualTo(values("masked.fits"));
    Run.in(folder, "convert ~/in/small.tif ~/small.fits --cog").ends(1, "--cog is for GeoTIFF");
  }

  @Test
  @Tag("long")
  void sparkTakesTheUsersNodataAndMakesTheSameTiles() throws Exception {
    python("cog_oracle.py", "make", folder);
    String line =
        "convert ~/in/masked.tif ~/%s.tif --cog --input-nodata 200 --engine %1$s -D fs.local.block.size=400000";
    Run.in(folder, line.formatted("spark")).ends(0);
    Run.in(folder, line.formatted("threads")).ends(0);
    Run.in(
            folder,
            "calc isnan(a[1])==(isnan(b[1])|where(isnan(b[1]),1,b[1]==200)) ~/spark.tif ~/in/masked.tif -o ~/same.tif")
        .ends(0);
    assertThat(values("same.tif")).containsOnly(1);
    assertThat(values("spark.tif")).isEqualTo(values("threads.tif"));
  }

  @Test
  void coordinatesInASidecarThatIsNotReadAreMissedAloud() throws Exception {
    fits("a.fits", "", 1, 2);
    Run.in(folder, "convert ~/a.fits ~/a.tif").ends(0);
    Files.writeString(folder.resolve("a.tab"), "!table");

    Run.in(folder, "convert ~/a.tif ~/b.tif").ends(0, "a.tab is passed over");
  }

  @Test
  void aChangedSidecarRepeatsItsImageAndAForeignOneSurvives() throws Exception {
    fits("a.fits", "", 1, 2);
    Run.in(folder, "convert ~/a.fits ~/in/a.tif").ends(0);
    Run.in(folder, "calc a ~/in -o ~/out/ --resume").ends(0);
    Files.writeString(
        folder.resolve("in/a.tif.aux.xml"),
        "<PAMDataset><PAMRasterBand band='1'><NoDataValue>2</NoDataValue></PAMRasterBand></PAMDataset>");
    Files.writeString(folder.resolve("in/a.tfw"), "10\n0\n0\n-10\n5\n95\n");
    Files.writeString(folder.resolve("in/a.prj"), Epsg.wkt(32633).orElseThrow());
    Run.in(folder, "calc a ~/in -o ~/out/ --resume").ends(0);
    assertThat(values("out/a.tif")).containsExactly(1, Float.NaN);
    Run.in(folder, "info ~/out/a.tif").ends(0, "32633");

    Files.writeString(folder.resolve("in/a.tif.aux.xml"), "<PAMDataset>");
    Run.in(folder, "info ~/in/a.tif").ends(0, "a.tif.aux.xml is passed over");
    Files.writeString(folder.resolve("in/a.shp"), "a shapefile");
    Run.in(folder, "convert ~/a.fits ~/in/a.tif --overwrite").ends(0);
    assertThat(folder.resolve("in").toFile().list((parent, name) -> name.startsWith("a.")))
        .containsExactlyInAnyOrder("a.tif", "a.shp", "a.prj");
  }

  @Test
  void oneFileStandsBesideAFolderAndExpressionsBecomeBands() throws Exception {
    fits("raw/x.fits", "", 12, 7);
    fits("raw/y.fits", "", 24, 9);
    fits("bias.fits", "", 2, 1);
    Run.in(folder, "calc b-a;b>>a;a<<2;bitor(a,b);bitxor(a,b) ~/bias.fits ~/raw -o ~/out/").ends(0);
    assertThat(values("out/x.fits")).containsExactly(10, 6, 3, 3, 8, 4, 14, 7, 14, 6);
    assertThat(values("out/y.fits")).startsWith(22, 8);
  }

  @Test
  void aStackStatesItsGainAndAveragesDecibelsAsPowers() throws Exception {
    fits("f/1.fits", "GAIN    = 2", 10);
    fits("f/2.fits", "GAIN    = 2", 20);
    fits("w/1.fits", "", 1);
    fits("w/2.fits", "", 3);
    Run.in(folder, "stack mean ~/f --db -o ~/even.fits").ends(0);
    Run.in(folder, "stack mean ~/f --weights ~/w -o ~/weighted.fits").ends(0);
    assertThat((double) values("even.fits")[0]).isCloseTo(10 * Math.log10(55), within(1e-4));
    assertThat(number("even.fits", "NCOMBINE")).isEqualTo(2);
    assertThat(number("even.fits", "GAIN")).isEqualTo(4);
    assertThat(number("weighted.fits", "GAIN")).isEqualTo(3.2);
  }

  /** Writes one row of values with a further card. */
  private void fits(String name, String card, float... row) throws IOException {
    String[] cards = {
      "SIMPLE  =                    T",
      "BITPIX  = -32",
      "NAXIS   = 2",
      "NAXIS1  = " + row.length,
      "NAXIS2  = 1",
      card,
      "END"
    };
    ByteBuffer file = ByteBuffer.allocate(2 * FitsBuilder.BLOCK);
    String header =
        Stream.of(cards)
            .map(each -> CardText.pad(each, CardText.LENGTH))
            .collect(Collectors.joining());
    file.put(CardText.pad(header, FitsBuilder.BLOCK).getBytes(StandardCharsets.US_ASCII))
        .asFloatBuffer()
        .put(row);
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), file.array());
  }

  private ImageFile open(String name) throws IOException {
    return ImageFiles.open(StoredImage.path(folder.resolve(name)), StoredImage.CONF);
  }

  private float[] values(String name) throws IOException {
    try (ImageFile file = open(name)) {
      ImageInfo image = file.images().get(0);
      return file.reader(image).read(image.bounds()).samples();
    }
  }

  private double number(String name, String keyword) throws IOException {
    try (ImageFile file = open(name)) {
      return WcsCards.number(file.images().get(0).metadata().cards(), keyword, Double.NaN);
    }
  }

  private void runCases() throws Exception {
    for (String line : CASES.lines().toList()) {
      List<String> words = List.of(line.split(" \\| ", -1));
      String[] phrases = words.subList(3, words.size()).toArray(String[]::new);
      Run run =
          Run.in(folder.resolve(words.get(0)), words.get(1))
              .ends(Integer.parseInt(words.get(2)), phrases);
      if (phrases.length == 0) {
        assertThat(run.messages())
            .as(line)
            .noneMatch(
                message -> message.matches(".*warning: (?!.*(no WCS|sky coordinates|scalar)).*"));
      }
    }
    assertThat(python("surroundings_oracle.py", "check", folder)).contains("all are right");
  }

  private static String python(String script, Object... arguments) throws Exception {
    String python = Shared.python("osgeo", "astropy", "tifffile");
    return Shared.run(
        Stream.concat(Stream.of(python, SCRIPTS.resolve(script)), Stream.of(arguments)).toArray());
  }
}
