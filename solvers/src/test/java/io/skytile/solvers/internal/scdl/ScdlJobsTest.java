package io.skytile.solvers.internal.scdl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import io.skytile.solvers.internal.run.Recipe;
import io.skytile.solvers.internal.scdl.samples.Kind;
import io.skytile.solvers.internal.scdl.samples.SampleSettings;
import io.skytile.solvers.testing.Cubes;
import io.skytile.solvers.testing.Engines;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScdlJobsTest {
  @TempDir Path folder;

  /** Waves with sharp steps in them. */
  private static Raster scene(int width, int height, int bands) {
    Raster raster = Raster.allocate(new Window(0, 0, width, height), bands);
    for (int i = 0; i < raster.samples().length; i++) {
      int x = i % width;
      int y = i / width % height;
      double wave = Math.sin(0.3 * x + 0.11 * y + 0.002 * x * y);
      raster.samples()[i] =
          (float)
              (0.5
                  + 0.2 * Math.signum(wave) * Math.cos(1.3 * (i / width / height))
                  + 0.2 * Math.cos(0.2 * y));
    }
    return raster;
  }

  /** Smoothed by [1/4 1/2 1/4] with mirrored edges, at the even rows and columns. */
  private static Raster halved(Raster high) {
    int right = high.window().width() - 1;
    int bottom = high.window().height() - 1;
    Raster low = Raster.allocate(new Window(0, 0, right / 2 + 1, bottom / 2 + 1), 1);
    for (int i = 0; i < low.samples().length; i++) {
      double sum = 0;
      for (int tap = 0; tap < 9; tap++) {
        int x = right - Math.abs(right - Math.abs(2 * (i % low.window().width()) + tap % 3 - 1));
        int y = bottom - Math.abs(bottom - Math.abs(2 * (i / low.window().width()) + tap / 3 - 1));
        sum += high.get(x, y) * (1.0 + tap % 3 % 2) * (1 + tap / 3 % 2) / 16;
      }
      low.samples()[i] = (float) sum;
    }
    return low;
  }

  private Path write(String name, Raster raster) throws IOException {
    return Cubes.write(folder.resolve(name), raster, Metadata.NONE);
  }

  private static SampleSettings drawn(Path low, Path high, long seed) {
    return new SampleSettings(
        low == null ? List.of() : List.of(low.toString()),
        List.of(high.toString()),
        null,
        300,
        null,
        null,
        seed);
  }

  private static Path storedModel() throws Exception {
    return Path.of(ScdlJobsTest.class.getResource("model-1.fits").toURI());
  }

  @Test
  void anyWindowOfAPredictionHoldsTheWrittenPixels() throws IOException {
    Raster image = scene(61, 45, 1);
    ScdlRun run = new ScdlRun(folder).train(drawn(null, write("high.fits", image), 1));
    Path low = write("low.fits", halved(image));
    ScdlRun.apply(run.file, low, folder.resolve("out.fits"), null, null);
    Raster written = Cubes.read(folder.resolve("out.fits"));

    Prediction prediction = new Prediction(run.model(), "model", Predictor.of(run.model()), null);
    try (OpenFiles files = new OpenFiles(ScdlRun.CONF)) {
      Recipe stored = new Recipe.Stored(low.toUri().toString(), 0);
      ImageSource source = new Recipe.Computed(prediction, List.of(stored)).open(files);
      for (Window window :
          List.of(new Window(7, 3, 10, 11), new Window(60, 44, 1, 1), new Window(0, 9, 61, 1))) {
        Raster read = source.read(window);
        for (int y = window.y(); y < window.bottom(); y++) {
          for (int x = window.x(); x < window.right(); x++) {
            assertThat(read.get(x, y)).isEqualTo(written.get(x, y));
          }
        }
      }
    }
  }

  @Test
  void aDrawDependsOnItsSeedButNotOnPartitionsOrOnWhoMadeTheLowSide() throws IOException {
    Raster image = scene(61, 45, 1);
    Path high = write("high.fits", image);
    ScdlRun alone = new ScdlRun(folder);
    alone.plot = true;
    alone.train(drawn(null, high, 1));
    ScdlRun paired = new ScdlRun(folder);
    paired.resident =
        new ResidentOptions(
            OptionalInt.of(5), ResidentOptions.Persist.DISK, OptionalInt.of(2), false, false);
    paired.train(drawn(write("low.tif", halved(image)), high, 1));

    assertThat(alone.model().origin().kind()).isEqualTo(Kind.PATCH);
    assertThat(paired.model().errors().data())
        .hasSize(6)
        .containsExactly(alone.model().errors().data(), within(1e-6));
    assertThat(paired.model().low().data())
        .containsExactly(alone.model().low().data(), within(1e-4));
    assertThat(new ScdlRun(folder).train(drawn(null, high, 2)).model().errors().get(2, 0))
        .isNotCloseTo(alone.model().errors().get(2, 0), within(1e-5));
    assertThat(ImageIO.read(Path.of(alone.file + ".png").toFile()).getWidth()).isGreaterThan(1000);
  }

  @Test
  void aRunThatCannotWriteItsModelResumesToTheSameOne() throws IOException {
    SampleSettings samples = drawn(null, write("high.fits", scene(61, 45, 1)), 1);
    ScdlRun run = new ScdlRun(folder);
    run.resident =
        new ResidentOptions(
            OptionalInt.of(3), ResidentOptions.Persist.MEMORY, OptionalInt.of(2), false, false);
    TrainJob job = run.prepare(samples);
    Files.writeString(run.file, "in the way");
    assertThatThrownBy(() -> job.run(Engines.get())).isInstanceOf(IOException.class);
    Files.delete(run.file);
    run.resident =
        new ResidentOptions(
            OptionalInt.of(2), ResidentOptions.Persist.MEMORY, OptionalInt.empty(), true, false);
    run.train(samples);

    assertThat(run.outcome.figures()).containsEntry("resumedFrom", 2);
    assertThat(run.model().low().data())
        .containsExactly(new ScdlRun(folder).train(samples).model().low().data(), within(1e-4));
  }

  @Test
  void anImageIsTheSameAtAnyTileSizeAndKeepsItsPlaceOnTheMap() throws IOException {
    Raster truth = scene(61, 45, 1);
    Path high = write("high.fits", truth);
    Raster low = halved(truth);
    low.samples()[low.index(10, 10, 0)] = Float.NaN;
    Georeference map =
        new Georeference(new Affine(1000, 20, 0, 5000, 0, -20), List.of(), Crs.NONE, List.of());
    Path input = Cubes.write(folder.resolve("low.tif"), low, Metadata.NONE.withGeoreference(map));
    Path model = new ScdlRun(folder).train(drawn(null, high, 1)).file;
    Path out = folder.resolve("out.tif");
    Map<String, Object> whole = ScdlRun.apply(model, input, out, high, null).figures();
    Raster expected = Cubes.read(out);

    assertThat((Double) whole.get("psnr"))
        .isGreaterThan((Double) whole.get("psnrAffine"))
        .isGreaterThan((Double) whole.get("psnrCubic"));
    assertThat(expected.window()).isEqualTo(truth.window());
    assertThat(IntStream.range(0, 61 * 45).filter(i -> Float.isNaN(expected.samples()[i])))
        .hasSize(9)
        .contains(20 * 61 + 20);
    assertThat(Cubes.metadata(out).georeference().transform())
        .isEqualTo(new Affine(1005, 10, 0, 4995, 0, -10));
    for (String tile : List.of("7x5", "1x9", "100x1")) {
      Map<String, Object> tiled = ScdlRun.apply(model, input, out, high, tile).figures();
      assertThat(Cubes.read(out).samples()).isEqualTo(expected.samples());
      assertThat((Double) tiled.get("psnrCubic"))
          .isCloseTo((Double) whole.get("psnrCubic"), within(1e-6));
    }
  }

  @Test
  void aCubeGetsBackTheBandsAndWavelengthsThatWereLeftOut() throws IOException {
    Raster cube = scene(20, 15, 8);
    cube.samples()[5] = Float.NaN;
    List<Band> bands =
        IntStream.range(0, 8)
            .mapToObj(b -> new Band("", "", 400 + b, Double.NaN, false, 1, 0))
            .toList();
    Path high =
        Cubes.write(
            folder.resolve("high.img"),
            cube,
            Metadata.NONE.withBands(bands).withWavelengthUnit("nm"));
    Raster low = Raster.allocate(cube.window(), 3);
    for (int band = 0; band < 3; band++) {
      System.arraycopy(cube.samples(), 3 * band * 300, low.samples(), band * 300, 300);
    }
    ScdlRun run = new ScdlRun(folder).train(drawn(null, high, 0));
    Path out = folder.resolve("out.img");
    ScdlRun.apply(run.file, write("low.fits", low), out, null, "7x4");

    assertThat(run.outcome.figures()).containsEntry("samples", 299);
    IntStream.range(0, 8).forEach(band -> cube.samples()[band * 300 + 5] = Float.NaN);
    assertThat(Cubes.distance(Cubes.read(out).samples(), cube.samples())).isLessThan(0.01);
    assertThat(Cubes.metadata(out).bands())
        .extracting(Band::wavelength)
        .startsWith(400.0)
        .endsWith(407.0);
    assertThatThrownBy(() -> ScdlRun.apply(run.file, high, out, null, null))
        .hasMessageContainingAll(
            "high.img", "it has 8 bands", "model.fits is for cubes of 3 bands");
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void flatPatchesAndUnusedAtomsGiveNoNan(Method method) throws IOException {
    for (float level : new float[] {0, 0.7f}) {
      Raster flat = Raster.allocate(new Window(0, 0, 21, 21), 1);
      Arrays.fill(flat.samples(), level);
      Path image = write("flat.fits", flat);
      ScdlRun run = new ScdlRun(folder);
      run.method = method;
      run.plot = true;
      Path out = folder.resolve("out.fits");
      ScdlRun.apply(run.train(drawn(null, image, 0)).file, image, out, null, null);
      assertThat(Cubes.read(out).samples()).doesNotContain(Float.NaN);
    }
  }

  @Test
  void badSamplesAreRefusedByNameAndLeaveNothing() throws IOException {
    Path low = Files.writeString(folder.resolve("low.csv"), "1,2\n3,4\n5,6\n");
    ScdlRun run = new ScdlRun(folder);
    run.atoms = 2;
    assertThatThrownBy(
            () -> run.train(low, Files.writeString(folder.resolve("short.csv"), "1,2,3\n4,5,6\n")))
        .hasMessageContainingAll("low.csv: it has 3 samples", "short.csv has 2");
    assertThatThrownBy(
            () ->
                run.train(
                    low, Files.writeString(folder.resolve("nan.csv"), "1,2,3\n4,nan,6\n7,8,9\n")))
        .hasStackTraceContaining("nan.csv: 'nan' in line 2, column 2 is not a finite number");
    run.atoms = 4;
    assertThatThrownBy(() -> run.train(low, low))
        .hasMessageContaining("3 samples, and --atoms asks for 4");
    assertThat(run.file.getParent()).isEmptyDirectory();
  }

  /** The stored model was trained with 4 atoms, in 2 iterations, on patches of the ramp x + 2y. */
  @Test
  void aModelOfVersionOneStillOpensAndDoublesARamp() throws Exception {
    Model model = ScdlRun.read(storedModel());
    assertThat(List.of(model.low().rows(), model.patchSide(), model.errors().rows()))
        .containsExactly(4, 2, 2);
    Path input =
        write("ramp.fits", new Raster(new Window(0, 0, 2, 2), 1, new float[] {20, 22, 24, 26}));
    ScdlRun.apply(storedModel(), input, folder.resolve("out.fits"), null, null);
    assertThat(
            Cubes.distance(
                Cubes.read(folder.resolve("out.fits")).samples(),
                new float[] {20, 21, 22, 22, 23, 24, 24, 25, 26}))
        .isLessThan(0.2);

    String bytes = Files.readString(storedModel(), ISO_8859_1);
    Path newer =
        Files.writeString(
            folder.resolve("newer.fits"), bytes.replaceFirst("(SCDLVER = +)1", "$12"), ISO_8859_1);
    assertThatThrownBy(() -> ScdlRun.read(newer)).hasMessageContaining("a model of version 2");
    assertThatThrownBy(() -> ScdlRun.read(input))
        .hasMessageContaining("ramp.fits: it is not a model");
  }

  @Test
  void astropyFindsTheSameSkyUnderTheDoubledPixels() throws Exception {
    String python = Shared.python("astropy");
    String script =
        """
        import sys, numpy as np
        from astropy.io import fits
        from astropy.wcs import WCS
        if len(sys.argv) == 2:
            h = fits.Header(dict(CTYPE1='RA---TAN-SIP', CTYPE2='DEC--TAN-SIP', CRVAL1=150., CRVAL2=2., CRPIX1=3.,
                CRPIX2=-4.5, PC1_1=-1e-3, PC1_2=2e-4, PC2_1=2e-4, PC2_2=1e-3, A_ORDER=2, B_ORDER=2, A_2_0=1e-3, B_1_1=2e-3))
            fits.writeto(sys.argv[1], np.ones((9, 12), 'f4'), h)
        else:
            low, high = (WCS(fits.getheader(name)) for name in sys.argv[1:])
            at = np.array([[0., 0.], [11., 8.], [4., 7.]])
            print('offset', np.abs(low.all_pix2world(at, 0) - high.all_pix2world(2 * at, 0)).max())
        """;
    Path low = folder.resolve("low.fits");
    Path high = folder.resolve("high.fits");
    Shared.run(python, "-c", script, low);
    ScdlRun.apply(storedModel(), low, high, null, null);
    assertThat(
            Double.parseDouble(
                Shared.run(python, "-c", script, low, high).split("offset")[1].strip()))
        .isLessThan(1e-12);
  }
}
