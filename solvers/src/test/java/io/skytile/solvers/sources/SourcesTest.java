package io.skytile.solvers.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SourcesTest {
  private static final Window WINDOW = new Window(1000, 500, 60, 60);
  private static final Ellipse TILTED = new Ellipse(1030.3, 529.6, 7.5, 2.2, 0.7);

  @Test
  void exactOverlapsAddUpToTheArea() {
    Photometry exact = Photometry.of(filled(2), 3).withSubpixels(0).withGain(4);
    Ellipse speck = Ellipse.circle(1010.5, 510.5, 0.2);

    List<Flux> sums = exact.sum(List.of(TILTED, speck));
    Flux ring = exact.sumAnnuli(List.of(TILTED), 1, 2).get(0);

    double area = Math.PI * 7.5 * 2.2;
    assertThat(sums.get(0).value()).isCloseTo(2 * area, within(1e-9));
    assertThat(sums.get(0).error()).isCloseTo(Math.sqrt(9 * area + 2 * area / 4), within(1e-9));
    assertThat(sums.get(1).area()).isCloseTo(Math.PI * 0.04, within(1e-12));
    assertThat(ring.value()).isCloseTo(2 * 3 * area, within(1e-9));
  }

  @Test
  void maskedPixelsCountAsTheMeanOfTheOthers() {
    Ellipse hole = Ellipse.circle(1030, 530, 1);
    Raster masked = Masks.maskEllipses(filled(2), List.of(hole), 2);

    List<Flux> sums =
        Photometry.of(masked, 1)
            .withSubpixels(1)
            .sum(List.of(hole.scaled(5), hole, Ellipse.circle(1059, 559, 1.2)));

    // 13 pixel centres lie within 2 of a pixel, and 69 strictly within 5.
    assertThat(sums.get(0)).extracting(Flux::area, Flux::maskedArea).containsExactly(69.0, 13.0);
    assertThat(sums.get(0).value()).isCloseTo(138, within(1e-9));
    assertThat(sums.get(1).value()).isNaN();
    assertThat(sums.get(2)).extracting(Flux::area, Flux::clipped).containsExactly(3.0, true);
  }

  @Test
  void theKronRadiusOfFlatLightIsTwoThirdsOfItsReach() {
    assertThat(Photometry.of(filled(2), 1).kronRadii(List.of(TILTED), 3)[0])
        .isCloseTo(2, within(0.01));
    assertThat(Photometry.of(filled(-2), 1).kronRadii(List.of(TILTED), 3)).containsExactly(0);
  }

  @Test
  void coefficientsGiveTheAxesBack() {
    Ellipse back = Ellipse.ofCoefficients(0, 0, TILTED.cxx(), TILTED.cyy(), TILTED.cxy());

    assertThat(new double[] {back.a(), back.b(), back.theta()})
        .containsExactly(new double[] {7.5, 2.2, 0.7}, within(1e-12));
  }

  @Test
  void aTileGivesPositionsInItsImage() {
    Raster frame = new SyntheticSky(200, 150, 20, 1).render();
    Raster moved = new Raster(new Window(3000, 700, 200, 150), 1, frame.samples());

    List<Source> atOrigin = extract(frame);
    List<Source> inTile = extract(moved);

    assertThat(inTile).hasSameSizeAs(atOrigin).hasSizeGreaterThan(10);
    assertThat(inTile.get(5).ellipse().x()).isEqualTo(atOrigin.get(5).ellipse().x() + 3000);
    assertThat(inTile.get(5).ellipse().y()).isEqualTo(atOrigin.get(5).ellipse().y() + 700);
    assertThat(Background.estimate(moved).skyMap().get(3100, 775)).isCloseTo(152, within(1.5f));
  }

  @Test
  void sparseCountsKeepTheirNoise() {
    Raster counts = filled(0);
    for (int i = 0; i < 3600; i += 20) {
      counts.samples()[i] = 1;
    }

    assertThat(Background.estimate(counts).globalRms())
        .isCloseTo(Math.sqrt(0.05 * 0.95), within(1e-6));
  }

  @Test
  void wrongArgumentsAreNamed() {
    assertThatThrownBy(() -> Detector.standard().withKernel(new double[][] {{1, 1}}))
        .hasMessage("A kernel's width and height must be odd: 2x1");
    assertThatThrownBy(() -> Background.estimate(Raster.allocate(WINDOW, 3)))
        .hasMessage("The raster must have one band, not 3");
  }

  private static List<Source> extract(Raster image) {
    Background sky = Background.estimate(image);
    return Detector.standard().extract(sky.subtractFrom(image), sky.globalRms());
  }

  private static Raster filled(float value) {
    Raster raster = Raster.allocate(WINDOW, 1);
    Arrays.fill(raster.samples(), value);
    return raster;
  }
}
