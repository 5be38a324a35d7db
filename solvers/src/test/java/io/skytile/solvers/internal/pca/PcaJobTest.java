package io.skytile.solvers.internal.pca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import io.skytile.solvers.internal.preview.PreviewJob;
import io.skytile.solvers.internal.preview.PreviewSettings;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.testing.Cubes;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PcaJobTest {
  private static final int WIDTH = 37;
  private static final int HEIGHT = 29;
  private static final int AREA = WIDTH * HEIGHT;
  private static final int BANDS = 12;
  private static final Affine MAP = new Affine(500_000, 30, 0, 4_000_000, 0, -30);

  @TempDir Path folder;

  private final Raster cube = cube(1);

  /** Three smooth patterns and unit noise on a mean of 20,000, in whole numbers. */
  private static Raster cube(long seed) {
    Random random = new Random(seed);
    Raster cube = Raster.allocate(new Window(0, 0, WIDTH, HEIGHT), BANDS);
    for (int i = 0; i < BANDS * AREA; i++) {
      double value = 20_000 + 4 * random.nextGaussian();
      for (int k = 1; k <= 3; k++) {
        value +=
            400.0
                / k
                * Math.cos(0.4 * k * (i / AREA) + k)
                * Math.sin(k * (0.02 * (i % WIDTH) + 0.2 * (i % AREA / WIDTH)));
      }
      cube.samples()[i] = Math.round(value);
    }
    return cube;
  }

  private static Metadata described(double firstWavelength, int badBand) {
    return Metadata.NONE
        .withGeoreference(new Georeference(MAP, List.of(), Crs.NONE, List.of()))
        .withBands(
            IntStream.range(0, BANDS)
                .mapToObj(
                    b -> new Band("", "", firstWavelength + 10 * b, Double.NaN, b == badBand, 1, 0))
                .toList());
  }

  private Path write(String name) throws IOException {
    return Cubes.write(folder.resolve(name), cube, described(400, -1));
  }

  /** The covariance of the complete pixels, by another library. */
  private static Covariance covariance(Raster... rasters) {
    return new Covariance(
        Arrays.stream(rasters)
            .flatMap(
                r ->
                    IntStream.range(0, AREA)
                        .mapToObj(
                            p ->
                                IntStream.range(0, r.bands())
                                    .mapToDouble(b -> r.samples()[b * AREA + p])
                                    .toArray()))
            .filter(pixel -> Arrays.stream(pixel).allMatch(Double::isFinite))
            .toArray(double[][]::new));
  }

  private static double[] eigenvalues(Raster... rasters) {
    return new EigenDecomposition(covariance(rasters).getCovarianceMatrix()).getRealEigenvalues();
  }

  private static void assertDiagonal(Raster scores, double... variances) {
    double[][] found = covariance(scores).getCovarianceMatrix().getData();
    for (int i = 0; i < scores.bands(); i++) {
      for (int j = 0; j < scores.bands(); j++) {
        assertThat(found[i][j])
            .isCloseTo(
                i == j ? variances[i] : 0, within(1e-4 * Math.sqrt(variances[i] * variances[j])));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"bip,,", "bip,7x3,2-4", "bil,1x1,", "bsq,64x5,2-4"})
  void everyInterleaveAndTileSizeGivesTheSameResult(String interleave, String tile, String dropped)
      throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(2 * BANDS * AREA);
    for (int i = 0; i < BANDS * AREA; i++) {
      int band = i / AREA;
      int pixel = i % AREA;
      int inLines = (pixel / WIDTH * BANDS + band) * WIDTH + pixel % WIDTH;
      int at =
          interleave.equals("bsq") ? i : interleave.equals("bil") ? inLines : pixel * BANDS + band;
      bytes.putShort(2 * at, (short) cube.samples()[i]);
    }
    Files.writeString(
        folder.resolve("c.hdr"),
        "ENVI\nsamples = 37\nlines = 29\nbands = 12\ndata type = 2\nbyte order = 1\ninterleave = "
            + interleave
            + "\n");
    PcaRun run = new PcaRun(folder);
    PcaRun whole = new PcaRun(folder);
    run.fit =
        new FitSettings(Method.PCA, false, null, dropped == null ? null : BandList.parse(dropped));
    whole.fit = run.fit;
    run.tile = tile;
    run.blockBytes = 8192;
    run.on(Files.write(folder.resolve("c.img"), bytes.array()));
    whole.on(write("c.fits"));

    assertThat(run.eigenvalues())
        .hasSize(dropped == null ? 12 : 9)
        .containsExactly(whole.eigenvalues(), within(1e-8));
    assertThat(Cubes.distance(run.image().samples(), whole.image().samples())).isLessThan(1e-3);
    assertDiagonal(run.image(), run.eigenvalues());
  }

  @Test
  void aProjectionFeedsAPreviewWithNoFileBetween() throws IOException {
    Path scene = write("cube.img");
    PcaRun run = new PcaRun(folder).on(scene);
    Configuration conf = new Configuration();
    Chain chain =
        Chain.of(InputLister.list(List.of(scene.toString()), conf))
            .then(new Projection(run.model(), false, null));
    PreviewSettings settings = PreviewSettings.withCatalog(null);
    try (TaskEngine engine = new ThreadEngine(conf, 2)) {
      new PreviewJob(chain, ImageTarget.of(conf, folder + "/chained.png", false), settings)
          .run(engine);
      ImageTarget apart = ImageTarget.of(conf, folder + "/apart.png", false);
      new PreviewJob(run.imageFile().toString(), apart, settings).run(engine);
    }
    assertThat(folder.resolve("chained.png")).hasSameBinaryContentAs(folder.resolve("apart.png"));
  }

  @Test
  void scenesShareAModelAndABadOneIsSkipped() throws IOException {
    Raster other = cube(2);
    Path bad = Files.writeString(folder.resolve("bad.fits"), "SIMPLE");
    PcaRun run = new PcaRun(folder);
    run.output = "out/";
    run.plot = "plot.png";
    run.variance = 0.99;
    run.on(bad, write("a.tif"), Cubes.write(folder.resolve("b.fits"), other, Metadata.NONE));

    assertThat(run.eigenvalues()).containsExactly(eigenvalues(cube, other), within(1e-8));
    assertThat(run.model().axes().kept()).isEqualTo(3);
    assertThat(run.imageFile().toFile().list()).containsExactlyInAnyOrder("a.tif", "b.fits");
    assertThat(Cubes.metadata(run.imageFile().resolve("a.tif")).georeference().transform())
        .isEqualTo(MAP);
    assertThat(run.outcome.skipped()).singleElement().asString().contains("bad.fits");
    assertThat(ImageIO.read(run.folder.resolve("plot.png").toFile()).getWidth())
        .isGreaterThan(1000);
    for (int k = 0; k < 3; k++) {
      var elements =
          Arrays.stream(run.model().axes().components().rowRange(k, 1).copy().data())
              .summaryStatistics();
      assertThat(elements.getMax()).isGreaterThan(-elements.getMin());
    }
  }

  @Test
  void missingPixelsStayMissingAndEmptyOrBadBandsAreDropped() throws IOException {
    Arrays.fill(cube.samples(), 10 * AREA, 11 * AREA, Float.NaN);
    cube.samples()[0] = Float.NaN;
    cube.samples()[3 * AREA + 500] = Float.POSITIVE_INFINITY;
    cube.samples()[11 * AREA + 7] = Float.NaN;
    PcaRun run =
        new PcaRun(folder).on(Cubes.write(folder.resolve("c.img"), cube, described(400, 11)));

    assertThat(run.eigenvalues())
        .containsExactly(eigenvalues(new Raster(cube.window(), 10, cube.samples())), within(1e-8));
    assertThat(run.outcome.figures())
        .containsEntry("droppedBands", List.of(11, 12))
        .containsEntry("pixels", AREA - 2L);
    assertThat(run.outcome.warnings()).anyMatch(line -> line.startsWith("Dropped band 11"));
    float[] scores = run.image().samples();
    for (int i = 0; i < scores.length; i++) {
      assertThat(Float.isNaN(scores[i])).isEqualTo(i % AREA == 0 || i % AREA == 500);
    }
  }

  @ParameterizedTest
  @CsvSource({"PCA,false", "PCA,true", "MNF,false", "MNF,true"})
  void constantAndIdenticalBandsStayFiniteAndComeBack(Method method, boolean standardize)
      throws IOException {
    Arrays.fill(cube.samples(), 0, AREA, 0.1f);
    System.arraycopy(cube.samples(), AREA, cube.samples(), 2 * AREA, AREA);
    PcaRun forward = new PcaRun(folder);
    forward.fit = new FitSettings(method, standardize, null, null);
    forward.whiten = true;
    forward.on(write("c.fits"));
    PcaRun back = new PcaRun(folder);
    back.apply = forward.modelFile();
    back.inverse = true;
    back.on(forward.imageFile());

    assertThat(Arrays.stream(forward.eigenvalues())).allMatch(value -> value >= 0 && value < 1e7);
    assertDiagonal(forward.image(), 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0);
    assertThat(Cubes.distance(back.image().samples(), cube.samples())).isLessThan(0.01);
    assertThat(Cubes.metadata(back.imageFile()).band(11).wavelength()).isEqualTo(510);
  }

  @Test
  void aConstantCubeHasNoVariance() throws IOException {
    Arrays.fill(cube.samples(), 3.3f);
    for (Method method : Method.values()) {
      PcaRun run = new PcaRun(folder);
      run.fit = new FitSettings(method, true, null, null);
      run.variance = 0.9;
      run.plot = "plot.png";
      assertThat(run.on(write("c.fits")).eigenvalues()).containsOnly(0);
      assertThat(run.image().samples()).hasSize(AREA).containsOnly(0);
    }
  }

  @Test
  void noiseFractionsHaveUnitNoiseAtAnyTileSize() throws IOException {
    PcaRun run = new PcaRun(folder);
    run.fit = new FitSettings(Method.MNF, false, null, null);
    run.tile = "5x4";
    Raster scores = run.on(write("c.tif")).image();

    assertDiagonal(scores, run.eigenvalues());
    Raster differences = Raster.allocate(cube.window(), BANDS);
    for (int i = 0; i < BANDS * AREA; i++) {
      differences.samples()[i] =
          i % WIDTH == 0 ? Float.NaN : scores.samples()[i] - scores.samples()[i - 1];
    }
    assertDiagonal(differences, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2);
  }

  @Test
  void denoisingRemovesWhatTheDroppedComponentsHold() throws IOException {
    PcaRun run = new PcaRun(folder);
    run.components = 3;
    run.inverse = true;
    float[] clean = run.on(write("c.tif")).image().samples();
    double removed =
        IntStream.range(0, clean.length)
            .mapToDouble(i -> Math.pow(clean[i] - cube.samples()[i], 2))
            .sum();
    assertThat(removed / (AREA - 1))
        .isCloseTo(Arrays.stream(run.eigenvalues()).skip(3).sum(), within(0.01));

    PcaRun applied = new PcaRun(folder);
    applied.apply = run.modelFile();
    applied.inverse = true;
    assertThat(applied.on(write("d.fits")).image().samples()).isEqualTo(clean);
  }

  @Test
  void refusesByNameAndWritesNothing() throws IOException {
    Path input = write("c.tif");
    PcaRun run = new PcaRun(folder);
    run.components = 13;
    assertRefused(run, input, "it has 12 bands in use, and --components asks for 13");
    run.components = 2;
    run.fit = new FitSettings(Method.PCA, false, BandList.parse("3-13"), null);
    assertRefused(run, input, "--bands names band 13");
    run.fit = FitSettings.DEFAULT;

    run.apply = new PcaRun(folder).on(input).modelFile();
    Path fewer =
        Cubes.write(folder.resolve("fewer.tif"), Raster.allocate(cube.window(), 5), Metadata.NONE);
    assertRefused(run, fewer, "it has 5 bands, and the model " + run.apply + " has 12");
    assertRefused(
        run,
        Cubes.write(folder.resolve("red.img"), cube, described(410, -1)),
        "band 1 lies at wavelength 410.0");

    run.apply = null;
    Arrays.fill(cube.samples(), Float.NaN);
    assertRefused(run, write("empty.fits"), "0 of its pixels have a value in every band");
  }

  private static void assertRefused(PcaRun run, Path input, String cause) {
    assertThatThrownBy(() -> run.on(input))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(input.toString(), cause);
    assertThat(run.folder).isEmptyDirectory();
  }
}
