package io.skytile.solvers.internal.extract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.Flags;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.Measurement;
import io.skytile.solvers.internal.extract.measure.PhotometrySettings;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtractionTest {
  private final SyntheticSky sky = new SyntheticSky(640, 512, 60, 3);

  @Test
  void findsTheSourcesThatWereDrawn() throws IOException {
    List<Measurement> found = Frames.extract(sky.render());

    List<Double> ratios =
        sky.sources().stream()
            .filter(source -> source.flux() > 2000)
            .map(
                source -> {
                  Measurement row = nearest(found, source.shape().x(), source.shape().y());
                  return row.kronFlux() / source.flux();
                })
            .sorted()
            .toList();
    assertThat(found.size()).isBetween(52, 62);
    // A Kron aperture holds a little over nine tenths of a Moffat profile.
    assertThat(ratios.get(ratios.size() / 2)).isBetween(0.88, 1.0);
  }

  @ParameterizedTest
  @ValueSource(floats = {0, 1890, -3.3f, 1.23456e9f, 1e-20f, Float.NaN, Float.NEGATIVE_INFINITY})
  void aConstantImageOfAnyShapeHasNoSources(float value) throws IOException {
    for (int[] size : new int[][] {{1, 1}, {1, 200}, {200, 1}, {200, 130}}) {
      Raster frame = Raster.allocate(new Window(0, 0, size[0], size[1]), 1);
      Arrays.fill(frame.samples(), value);
      assertThat(Frames.extract(frame)).isEmpty();
    }
  }

  @Test
  void nanBordersLeaveTheRestAsItWas() throws IOException {
    Raster frame = sky.render();
    List<Measurement> before = Frames.extract(frame);
    for (int y = 0; y < 512; y++) {
      Arrays.fill(frame.samples(), y * 640, y * 640 + (y < 100 ? 640 : 150), Float.NaN);
    }

    List<Measurement> after = Frames.extract(frame);

    assertThat(after).allMatch(row -> x(row) > 148 && y(row) > 98);
    assertKept(before.stream().filter(row -> x(row) > 190 && y(row) > 140).toList(), after);
  }

  @ParameterizedTest
  @ValueSource(floats = {65_535, 20_000})
  void aHugeSaturatedObjectIsFlaggedAndTheRestMeasured(float level) throws IOException {
    Raster frame = sky.render();
    List<Measurement> before = Frames.extract(frame);
    for (int y = 0; y < 512; y++) {
      for (int x = 0; x < 640; x++) {
        if (Math.hypot(x - 320, y - 256) < 60) {
          frame.samples()[y * 640 + x] = level;
        }
      }
    }

    List<Measurement> after = Frames.extract(frame);

    assertThat(nearest(after, 320, 256).flags() & Flags.SATURATED).isNotZero();
    assertThat(after).filteredOn(row -> (row.flags() & Flags.SATURATED) != 0).hasSize(1);
    assertKept(
        before.stream()
            .filter(row -> Math.hypot(x(row) - 320, y(row) - 256) > 200 && row.kronFlux() > 3000)
            .toList(),
        after);
  }

  @Test
  void flagsTellOfEdgesAndMaskedPixels() throws IOException {
    Raster frame = new SyntheticSky(128, 128, 0, 1).render();
    for (int[] centre : new int[][] {{1, 30}, {60, 60}, {100, 100}}) {
      for (int pixel = 0; pixel < 9; pixel++) {
        frame.samples()[frame.index(centre[0] - 1 + pixel % 3, centre[1] - 1 + pixel / 3, 0)] +=
            200;
      }
    }
    for (int y = 90; y < 110; y++) {
      Arrays.fill(frame.samples(), y * 128 + 102, y * 128 + 110, Float.NaN);
    }

    assertThat(Frames.extract(frame))
        .extracting(Measurement::flags)
        .containsExactly(
            Flags.AT_EDGE | Flags.APERTURE_INCOMPLETE, 0, Flags.BIASED | Flags.APERTURE_INCOMPLETE);
  }

  @Test
  void refiningTakesTheSourcesLightOutOfTheSky() throws IOException {
    Raster crowded = new SyntheticSky(512, 512, 700, 1).render();
    ExtractSettings refined =
        new ExtractSettings(
            MeshSettings.DEFAULT,
            DetectionSettings.DEFAULT,
            PhotometrySettings.DEFAULT,
            false,
            2,
            3,
            Double.NaN,
            MapSettings.NONE,
            MeasureSettings.DEFAULT,
            ColumnList.STANDARD,
            List.of());

    List<Measurement> once = Frames.extract(crowded);
    List<Measurement> thrice = Frames.extract(crowded, refined, null, 512);

    // The noise is 5, so the true threshold is 7.5; unmasked light can only raise it.
    assertThat(thrice.get(0).shape().threshold()).isBetween(7.5f, once.get(0).shape().threshold());
    assertThat(thrice.stream().mapToDouble(row -> row.shape().flux()).sum())
        .isGreaterThan(once.stream().mapToDouble(row -> row.shape().flux()).sum());
  }

  private static void assertKept(List<Measurement> expected, List<Measurement> found) {
    assertThat(expected).hasSizeGreaterThan(5);
    for (Measurement row : expected) {
      // Cells beside the change move a little, and with them the sky under a circle of 79 pixels.
      assertThat(nearest(found, x(row), y(row)).circleFlux())
          .isCloseTo(row.circleFlux(), within(row.circleError()));
    }
  }

  private static Measurement nearest(List<Measurement> rows, double x, double y) {
    return rows.stream()
        .min(Comparator.comparingDouble(row -> Math.hypot(x(row) - x, y(row) - y)))
        .orElseThrow();
  }

  private static double x(Measurement row) {
    return row.shape().conic().x();
  }

  private static double y(Measurement row) {
    return row.shape().conic().y();
  }
}
