package io.skytile.solvers.internal.stamps;

import static io.skytile.formats.testing.StoredImage.CONF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.table.TableReader;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StampsJobTest {
  private static final int SIDE = 60;

  /** One arcsecond a pixel, with (150, -0.5) at FITS pixel (21, 31). */
  private static final String WCS =
      "CTYPE1='RA---TAN' CTYPE2='DEC--TAN' CRVAL1=150 CRVAL2=-0.5 CRPIX2=31"
          + " CD1_1=-2.7777778E-4 CD2_2=2.7777778E-4 CRPIX1=";

  @TempDir Path folder;

  @Test
  void cutsInOrderAndPadsAndFlags() throws Exception {
    Path frame = frame("a.fits", "", (x, y) -> x == 40 && y == 40 ? Double.NaN : 100 * y + x);
    Outcome outcome = cut("X_IMAGE,Y_IMAGE\n41,41\n1,1\n500,1\n,\n11.4,20.6\n7,\n", frame);

    Raster cube = read();
    assertThat(cube.bands()).isEqualTo(3);
    assertThat(cube.get(2, 2)).isNaN();
    assertThat(pixel(cube, 1, 1, 2)).isZero();
    assertThat(pixel(cube, 1, 4, 3)).isEqualTo(102);
    assertThat(pixel(cube, 2, 2, 2)).isEqualTo(2010);
    assertThat(column("FLAGS")).containsExactly(2.0, 1.0, 0.0);
    assertThat(column("ROW")).containsExactly(1.0, 2.0, 4.0);
    assertThat(column("XMIN_IMAGE")).containsExactly(39.0, -1.0, 9.0);
    assertThat(outcome.warnings()).singleElement().asString().contains("2 rows", ": 3, 5.");
    assertThat(Shared.run(Shared.program("fitsverify"), "-q", output())).contains("OK");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x y\n21 31",
        "# x,y\n21,31",
        "id;X (pix);Y (pix)\r\n1;21,2;30,9\r\n",
        "xcentroid,ycentroid\n20,30",
        "ra,dec\n150,-0.5",
        "RAJ2000\tDEJ2000\n10 00 00.0\t-00 30 00",
        "name,RA,Dec\n\"a, b\",10h00m00s,-00d30m00s"
      })
  void findsThePositionHoweverItIsSaved(String catalog) throws IOException {
    cut(catalog, frame("a.fits", WCS + 21, (x, y) -> 100 * y + x));
    assertThat(read().get(2, 2)).isEqualTo(3020);
    assertThat(column("ALPHA_J2000").get(0)).isCloseTo(150, within(1e-4));
  }

  @Test
  void skyPositionTakesTheFrameThatHoldsItBest() throws IOException {
    cut(
        "ra,dec\n150,-0.5\n149.99,-0.5\n330,0.5",
        frame("a.fits", WCS + 2, (x, y) -> 1),
        frame("b.fits", WCS + 30, (x, y) -> 2));
    Raster cube = read();
    assertThat(new float[] {pixel(cube, 0, 2, 2), pixel(cube, 1, 2, 2)}).containsExactly(2, 1);
    assertThat(cube.bands()).isEqualTo(2);
  }

  /** Enough rows for several tasks, from an archive that has moved. */
  @Test
  void rowsFindTheirFilesAmongNamesakes() throws IOException {
    Path first = frame("night1/a.fits", "", (x, y) -> 1);
    Path second = frame("night2/a.fits", "", (x, y) -> 2);
    String rows =
        IntStream.range(0, 600)
            .mapToObj(row -> "/old/night" + (1 + row % 3) + "/a.fits,9,9\n")
            .collect(Collectors.joining());
    cut("FILE,X,Y\n" + rows, first, second, first);
    Raster cube = read();
    assertThat(cube.bands()).isEqualTo(400);
    assertThat(IntStream.range(0, 400)).allMatch(i -> pixel(cube, i, 0, 0) == 1 + i % 2);
  }

  @Test
  void refusesWhatItCannotPlace() throws IOException {
    Path a = frame("a.fits", "", (x, y) -> 1);
    Path b = frame("b.fits", "", (x, y) -> 1);
    assertThatThrownBy(() -> cut("x,y\n1,1", a, b)).hasMessageContaining("any of 2 images");
    assertThatThrownBy(() -> cut("ra,dec\n1,1", a)).hasMessageContaining("cannot be placed");
    assertThatThrownBy(() -> cut("x,y\n-90,1", a)).hasMessageContaining("none of its pixel");
    assertThatThrownBy(() -> cut("x,y\n", a)).hasMessageContaining("no rows");
    assertThatThrownBy(() -> cut("1,2\n3,4", a)).hasMessageContaining("no columns of positions");
    assertThat(output()).doesNotExist();
  }

  @Test
  void stackRecoversThePsfFromOffCentreStarsOnSky() throws IOException {
    double[][] stars = {{15.4, 14.7, 50}, {44.6, 15.3, 900}, {30.2, 44.5, 200}, {0, 59, 100}};
    Path frame =
        frame(
            "a.fits",
            "",
            (x, y) -> {
              double value = 1000;
              for (double[] star : stars) {
                value += star[2] * gaussian(x - star[0], y - star[1]);
              }
              return value;
            });
    run("x,y\n16.4,15.7\n45.6,16.3\n31.2,45.5\n1,60", 21, true, frame);
    Raster psf = read();
    for (int i = 0; i < 21 * 21; i++) {
      // Lanczos interpolation is good to a hundredth of the peak of 0.04.
      assertThat((double) psf.samples()[i])
          .isCloseTo(gaussian(i % 21 - 10, i / 21 - 10) / (8 * Math.PI), within(4e-4));
    }
    // The stars' own wings reach the border.
    assertThat(column("BACKGROUND")).hasSize(3).allMatch(sky -> Math.abs(sky - 1000) < 0.01);
  }

  private static double gaussian(double x, double y) {
    return Math.exp(-(x * x + y * y) / 8);
  }

  private static float pixel(Raster cube, int stamp, int x, int y) {
    return cube.samples()[cube.index(x, y, stamp)];
  }

  private Path output() {
    return folder.resolve("out.fits");
  }

  private Path frame(String name, String cards, DoubleBinaryOperator values) throws IOException {
    ByteBuffer data = ByteBuffer.allocate(4 * SIDE * SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) {
      data.putFloat((float) values.applyAsDouble(i % SIDE, i / SIDE));
    }
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    int[] axes = {SIDE, SIDE};
    return Files.write(file, new FitsBuilder().image(-32, axes, data.array(), cards).bytes());
  }

  private Outcome cut(String catalog, Path... frames) throws IOException {
    return run(catalog, 5, false, frames);
  }

  private Outcome run(String catalog, int size, boolean psf, Path... frames) throws IOException {
    StampsRequest request =
        new StampsRequest(
            InputLister.list(List.of(frames).stream().map(Path::toString).toList(), CONF),
            StoredImage.path(Files.writeString(folder.resolve("catalog"), catalog)),
            Catalog.Columns.GUESSED,
            new TileSize(size, size),
            psf,
            psf,
            StoredImage.path(output()),
            false,
            RunPolicy.plain(false),
            "skytile stamps");
    try (TaskEngine engine = new ThreadEngine(CONF, 2)) {
      return new StampsJob(CONF, request).run(engine);
    }
  }

  private Raster read() throws IOException {
    try (ImageFile file = ImageFiles.open(StoredImage.path(output()), CONF)) {
      ImageInfo image = file.images().get(0);
      return file.reader(image).read(image.bounds());
    }
  }

  private List<Double> column(String name) throws IOException {
    List<Double> values = new ArrayList<>();
    try (TableReader table = TableReader.open(StoredImage.path(output()), CONF, List.of(name))) {
      while (table.next()) {
        values.add(table.number(table.find(List.of(name))));
      }
    }
    return values;
  }
}
