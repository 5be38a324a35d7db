package io.skytile.solvers.internal.extract;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.FilterKernel;
import io.skytile.solvers.internal.extract.detect.Flags;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.Measurement;
import io.skytile.solvers.internal.extract.measure.PhotometrySettings;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Measurements are records, so equality here is equality of every bit. */
class SeamsTest {
  private static final FilterKernel LOPSIDED =
      FilterKernel.normalised(new double[][] {{0, 1, 2, 1, 1}, {1, 2, 5, 3, 0}, {0, 1, 2, 1, -1}});

  @Property(seed = "1", tries = 40)
  void anyCutGivesTheSameObjects(
      @ForAll @IntRange(min = 1, max = 120) int tileWidth,
      @ForAll @IntRange(min = 3, max = 120) int tileHeight,
      @ForAll @IntRange(min = 1, max = 150) int regionRows,
      @ForAll boolean localNoise,
      @ForAll boolean unusual)
      throws IOException {
    Raster frame = Frames.withTrail(new SyntheticSky(211, 157, 60, tileWidth).render());
    Arrays.fill(frame.samples(), 0, 211 * 9 + 50, Float.NaN);
    frame.samples()[frame.index(105, 78, 0)] = Float.POSITIVE_INFINITY;
    ExtractSettings settings =
        new ExtractSettings(
            unusual
                ? new MeshSettings(new TileSize(23, 31), new TileSize(3, 5), 0.5)
                : MeshSettings.DEFAULT,
            unusual
                ? new DetectionSettings(1, false, 2, LOPSIDED, false, 16, 0.001, 1.5, false)
                : DetectionSettings.DEFAULT,
            PhotometrySettings.DEFAULT,
            localNoise,
            unusual ? 1 : 0,
            3,
            Double.NaN,
            MapSettings.NONE,
            MeasureSettings.DEFAULT,
            ColumnList.STANDARD,
            List.of());

    List<Measurement> whole = Frames.extract(frame, settings, null, 157);

    assertThat(whole).hasSizeGreaterThan(20).anyMatch(row -> (row.flags() & Flags.DEBLENDED) != 0);
    assertThat(Frames.extract(frame, settings, new TileSize(tileWidth, tileHeight), regionRows))
        .isEqualTo(whole);
  }

  @Example
  void aTrailWhoseBoxIsTheImageIsOneObjectAndIsReadInStrips() throws IOException {
    Raster frame = Frames.withTrail(new SyntheticSky(1500, 1200, 0, 1).render());

    List<Measurement> whole = Frames.extract(frame);

    Measurement trail = whole.stream().filter(row -> row.shape().a() > 400).findAny().orElseThrow();
    assertThat(trail.kronFlux()).isBetween(0.97 * 1480 * 3 * 80, 1.03 * 1480 * 3 * 80);
    assertThat(Frames.extract(frame, ExtractSettings.DEFAULT, new TileSize(100, 67), 500))
        .isEqualTo(whole);
  }

  @Example
  void anObjectTooLargeToDeblendIsFlaggedWithOrWithoutTiles() throws IOException {
    Raster frame = new SyntheticSky(3200, 3000, 0, 1).render();
    for (int y = 400; y < 2500; y++) {
      Arrays.fill(frame.samples(), y * 3200 + 500, y * 3200 + 2550, 1e6f);
    }
    ExtractSettings oneCell =
        new ExtractSettings(
            new MeshSettings(new TileSize(4096, 4096), new TileSize(1, 1), 0),
            new DetectionSettings(40_000, true, 5, FilterKernel.NONE, true, 32, 0.005, 1, false),
            new PhotometrySettings(5, 5, 1, 1, 1, 0),
            false,
            0,
            3,
            Double.NaN,
            MapSettings.NONE,
            MeasureSettings.DEFAULT,
            ColumnList.STANDARD,
            List.of());

    List<Measurement> whole = Frames.extract(frame, oneCell, null, 3000);

    assertThat(whole).hasSize(1);
    assertThat(whole.get(0).shape().area()).isEqualTo(2100L * 2050);
    assertThat(whole.get(0).shape().conic().x()).isBetween(1524.49, 1524.51);
    assertThat(whole.get(0).flags()).isEqualTo(Flags.DEBLEND_OVERFLOW | Flags.SATURATED);
    assertThat(Frames.extract(frame, oneCell, new TileSize(700, 900), 1100)).isEqualTo(whole);
  }
}
