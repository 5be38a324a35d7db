package io.skytile.cli.raster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.testing.StoredImage;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RasterCommandsTest {
  private static final Encoding BYTES = new Encoding(SampleType.UINT8, 1, 0, 0L);

  @TempDir Path folder;

  @BeforeEach
  void writeDates() throws IOException {
    row(10, 20, 0, 40, 50).write(folder.resolve("a.tif"));
    row(10, 80, 30, 40, 10).write(folder.resolve("b.tif"));
  }

  @Test
  void aMedianKeepsTheEncodingAndTheGrid() throws IOException {
    Encoding scaled = new Encoding(SampleType.UINT8, 0.5, 3, 0L);
    row(1, 4, 0, 2, 5).with(scaled).with(at(500)).write(folder.resolve("c.tif"));
    run("filter median ~/c.tif -o ~/out.tif --size 3x1").ends(0);
    StoredImage result = read("out.tif");
    assertThat(result.samples()).containsExactly(1, 2, 0, 4, 5);
    assertThat(result.spec().encoding()).isEqualTo(scaled);
    assertThat(result.spec().metadata().georeference().transform())
        .isEqualTo(at(500).georeference().transform());
  }

  @Test
  void anIntegerResultSetsAValueAsideForMissing() throws IOException {
    run("calc b-a ~/a.tif ~/b.tif -o ~/out.tif --type int8").ends(0);
    assertThat(read("out.tif").samples()).containsExactly(0, 60, -128, 0, -40);
    assertThat(read("out.tif").spec().encoding().nodata()).isEqualTo(-128L);
  }

  @Test
  void complexSamplesGiveTheirParts() throws IOException {
    ImageSpec spec = ImageSpec.of(2, 1, 1, Encoding.of(SampleType.COMPLEX_INT16), Metadata.NONE);
    new StoredImage(spec, new byte[] {3, 0, 4, 0, 0, 0, -2, -1}).write(folder.resolve("slc.tif"));
    run("calc abs(a)+arg(a)*20/pi ~/slc.tif -o ~/out.tif --type int8").ends(0);
    assertThat(read("out.tif").samples()).containsExactly(11, -8);
  }

  @Test
  void aChangePictureIsGreyWhereNothingChangedAndClearWhereADateIsMissing() throws IOException {
    run("change ~/a.tif ~/b.tif -o ~/out.png").ends(0);
    BufferedImage picture = ImageIO.read(folder.resolve("out.png").toFile());
    assertThat(picture.getRGB(0, 0)).isEqualTo(0xff010101);
    assertThat(picture.getRGB(1, 0)).isEqualTo(0xff25ff92);
    assertThat(picture.getRGB(2, 0) >>> 24).isZero();
  }

  @Test
  void foldersArePairedByNameAndAFileAloneIsNamed() throws IOException {
    Files.createDirectories(folder.resolve("before"));
    Files.createDirectories(folder.resolve("after"));
    read("a.tif").write(folder.resolve("before/x.tif"));
    read("b.tif").write(folder.resolve("after/x.fits"));
    read("a.tif").write(folder.resolve("before/y.tif"));
    row(1, 2).write(folder.resolve("after/y.tif"));
    read("b.tif").write(folder.resolve("after/alone.tif"));

    run("change ~/before ~/after -o ~/out/ --method log-ratio --size 1 --threshold otsu")
        .ends(3, "after/alone.tif: it has no partner", "after/y.tif", "2x1");

    assertThat(folder.resolve("out").toFile().list()).containsExactly("x.tif");
    assertThat(read("out/x.tif").samples()).containsExactly(0, 1, 255, 0, 1);
  }

  @Test
  void foldersOfOneFileEachStillNeedEqualNames() throws IOException {
    read("a.tif").write(Files.createDirectory(folder.resolve("before")).resolve("x.tif"));
    read("b.tif").write(Files.createDirectory(folder.resolve("after")).resolve("y.tif"));
    run("change ~/before ~/after -o ~/out/").ends(1, "x.tif", "no partner");
  }

  @Test
  void aHaloWiderThanTheSetsIsReadFromNeighboursWithAWarning() throws IOException {
    StoredImage.random(200, 200, 1, SampleType.INT16, 1).write(folder.resolve("c.tif"));
    run("ingest ~/c.tif -o ~/set --halo 1 --block-size 16k").ends(0);
    run("filter median ~/set -o ~/out.tif --size 5").ends(0, "warning", "halo");
  }

  @Test
  void aStackWritesItsCoverage() throws IOException {
    run("stack mean ~/a.tif ~/b.tif -o ~/out.tif --type uint8 --coverage ~/n.fits").ends(0);
    assertThat(read("out.tif").samples()).containsExactly(10, 50, 30, 40, 30);
    assertThat(read("n.fits").samples()).containsExactly(2, 0, 2, 0, 1, 0, 2, 0, 2, 0);
  }

  @Test
  void matchesHaveMapCoordinatesAndABadInputIsSkipped() throws IOException {
    row(9, 7, 30, 40, 9).with(at(500)).write(folder.resolve("c.tif"));
    row(30, 40).write(folder.resolve("t.tif"));
    Files.writeString(folder.resolve("bad.tif"), "no image");

    run("match ~/c.tif ~/bad.tif ~/a.tif --template ~/t.tif --method exact -o ~/out.csv")
        .ends(3, "bad.tif");

    assertThat(Files.readAllLines(folder.resolve("out.csv")))
        .containsExactly(
            "file,image,x,y,world_x,world_y,score",
            folder.resolve("c.tif") + ",0,2.5,0.0,530.00000000,895.00000000,1.000000");
  }

  @Test
  void imagesOnDifferentGridsAreRefusedByBothNames() throws IOException {
    row(1, 2, 3, 4, 5).with(at(500)).write(folder.resolve("here.tif"));
    row(1, 2, 3, 4, 5).with(at(510)).write(folder.resolve("there.tif"));
    run("stack mean ~/a.tif ~/here.tif ~/b.tif ~/there.tif -o ~/out.tif")
        .ends(1, "here.tif", "there.tif", "geotransforms");
    assertThat(folder.resolve("out.tif")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          filter blur ~/a.tif -o ~/out.tif; 2; median, mean, gaussian
          filter mean ~/a.tif -o ~/out.tif --size 4x3; 2; must be odd
          filter mean ~/a.tif -o ~/out.tif --sigma 2; 2; --sigma is only for
          filter gaussian ~/a.tif -o ~/out.tif --sigma 0; 2; positive
          filter nlmeans ~/a.tif -o ~/out.tif; 2; needs --sigma
          filter mean ~/a.tif -o ~/out.tif --type uint8 --nodata 256; 2; a value of uint8
          filter mean ~/a.tif -o ~/a.tif --overwrite; 1; input
          calc a+*b ~/a.tif ~/b.tif -o ~/out.tif; 2; Column 3
          calc a[2] ~/a.tif -o ~/out.tif; 2; from 1 to 1
          calc a*2 ~/a.tif ~/b.tif -o ~/out.tif; 2; uses only a
          calc a ~/a.tif -o ~/out.tif --overwrit; 2; Unknown option
          change ~/a.tif -o ~/out.tif; 2; two dates
          change ~/a.tif ~/b.tif -o ~/out.tif --threshold 3; 2; only for --method log-ratio
          change ~/a.tif ~/b.tif -o ~/out.tif --band 2; 1; no band 2
          stack mean ~/a.tif ~/b.tif --weights ~/a.tif -o ~/out.tif; 2; 1 image(s) for 2 frame(s)
          stack mean ~/a.tif -o ~/out.tif --coverage ~/out.tif; 1; another name
          match ~/b.tif --template ~/a.tif -o ~/out.csv; 1; missing pixels
          match ~/b.tif --template ~/b.tif -o ~/out.csv --threshold 80; 2; from -1 to 1
          """)
  void refusesAndWritesNothing(String command, int exit, String phrase) {
    run(command).ends(exit, phrase);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.tif", "b.tif");
  }

  private Run run(String line) {
    return Run.in(folder, line);
  }

  private StoredImage read(String name) throws IOException {
    return StoredImage.read(folder.resolve(name));
  }

  /** One row of bytes, of which 0 is missing. */
  private static StoredImage row(int... values) {
    byte[] samples = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      samples[i] = (byte) values[i];
    }
    return new StoredImage(ImageSpec.of(values.length, 1, 1, BYTES, Metadata.NONE), samples);
  }

  private static Metadata at(double easting) {
    Affine grid = new Affine(easting, 10, 0, 900, 0, -10);
    return Metadata.NONE.withGeoreference(new Georeference(grid, List.of(), Crs.NONE, List.of()));
  }
}
