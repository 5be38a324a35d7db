package io.skytile.solvers.internal.ops.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.solvers.internal.extract.Star;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The matcher and the fit, on lists of stars whose true places are known. */
class SolverTest {
  private static final int SIDE = 1000;
  private static final Window FRAME = new Window(0, 0, SIDE, SIDE);
  private static final double NOISE = 0.05;

  private final SplittableRandom random = new SplittableRandom(18);

  /** Stars around a frame's middle, a share of them in one cluster. */
  private List<Star> field(int count, double side, double clustered) {
    List<Star> stars = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      boolean member = random.nextDouble() < clustered;
      double x = member ? 30 * random.nextGaussian() : random.nextDouble(-0.5, 0.5) * side;
      double y = member ? 30 * random.nextGaussian() : random.nextDouble(-0.5, 0.5) * side;
      double flux = 100 / random.nextDouble();
      stars.add(new Star(SIDE / 2.0 + x, SIDE / 2.0 + y, NOISE * NOISE, flux, 1e-4, true));
    }
    return stars.stream().sorted(Star.BRIGHTEST_FIRST).toList();
  }

  /** The brightest that a frame shows: at half their flux, with noise, and a tenth false. */
  private List<Star> seen(List<Star> field, int most, double colourScatter) {
    List<Star> stars = new ArrayList<>();
    for (Star star : field) {
      if (star.x() > 0 && star.x() < SIDE && star.y() > 0 && star.y() < SIDE) {
        double flux = star.flux() / 2 * Math.exp(colourScatter * random.nextGaussian());
        double x = star.x() + NOISE * random.nextGaussian();
        stars.add(
            new Star(x, star.y() + NOISE * random.nextGaussian(), NOISE * NOISE, flux, 1e-4, true));
      }
    }
    stars.addAll(field(stars.size() / 10, SIDE, 0));
    return stars.stream().sorted(Star.BRIGHTEST_FIRST).limit(most).toList();
  }

  private static List<Star> moved(List<Star> stars, UnaryOperator<double[]> truth, boolean fluxes) {
    List<Star> moved = new ArrayList<>();
    for (Star star : stars) {
      double[] place = truth.apply(new double[] {star.x(), star.y()});
      moved.add(new Star(place[0], place[1], 0, fluxes ? star.flux() : Double.NaN, 0, true));
    }
    return moved;
  }

  private static UnaryOperator<double[]> turned(double degrees, double scale, int parity) {
    double cos = scale * Math.cos(Math.toRadians(degrees));
    double sin = scale * Math.sin(Math.toRadians(degrees));
    return at ->
        new double[] {
          cos * at[0] - sin * parity * at[1] - 70, sin * at[0] + cos * parity * at[1] + 400
        };
  }

  private static double[] barrel(double[] at) {
    double x = at[0] / SIDE - 0.5;
    double y = at[1] / SIDE - 0.5;
    return new double[] {
      at[0] + 40 * x * (x * x + y * y) + 3 * x * y, at[1] + 40 * y * (x * x + y * y)
    };
  }

  private static Solution solve(List<Star> frame, List<Star> reference, String grid, int order)
      throws NoSolution {
    return new Solver(FRAME, frame, new AlignSettings(order, 2, 2))
        .solve(List.of(StarField.of(reference, grid, Double.NaN)), null);
  }

  /** The rms error over the frame in pixels, through the header's cards. */
  private static double error(Solution solution, UnaryOperator<double[]> truth) {
    WorldMapping fitted = WorldMapping.of(Cards.of(solution.cards()), why -> {}).orElseThrow();
    double sum = 0;
    for (int i = 0; i < 100; i++) {
      int row = i / 10;
      double[] at = {i % 10 * 100 + 50, row * 100 + 50};
      double[] place = truth.apply(at);
      double[] back = fitted.toPixel(place[0], place[1]);
      sum += Math.pow(back[0] - at[0], 2) + Math.pow(back[1] - at[1], 2);
    }
    return Math.sqrt(sum / 100);
  }

  @ParameterizedTest
  @CsvSource({"0,1,1", "3,1,1", "90,2,1", "180,0.5,-1", "237,1.3,-1", "311,0.7,1"})
  void followsAnyTurnFlipAndScale(double degrees, double scale, int parity) throws NoSolution {
    List<Star> field = field(400, 1300, 0);
    UnaryOperator<double[]> truth = turned(degrees, scale, parity);
    Solution solution = solve(seen(field, 300, 0.01), moved(field, truth, true), "g", 1);
    assertThat(error(solution, truth)).isLessThan(0.02);
    assertThat(solution.residual()).isCloseTo(NOISE * Math.sqrt(2), withinPercentage(20));
    assertThat(solution.fluxScale()).isCloseTo(2, withinPercentage(0.5));
    assertThat(solution.doubts()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "sparse, 6, 900, 0, 6, true, 0.3",
    "crowded, 20000, 1100, 0, 3000, true, 0.02",
    "a cluster, 1000, 1100, 0.8, 1000, true, 0.03",
    "a wider catalogue, 40000, 20000, 0, 100, true, 0.03",
    "a deeper catalogue, 20000, 2000, 0, 30, true, 0.06",
    "a small reference, 30, 250, 0, 2000, true, 0.2",
    "no magnitudes, 2000, 2000, 0, 300, false, 0.02"
  })
  void solvesFieldsOfEveryKind(
      String kind, int stars, int side, double clustered, int most, boolean fluxes, double bound)
      throws NoSolution {
    List<Star> field = field(stars, side, clustered);
    List<Star> sky = new ArrayList<>(field);
    if (side < SIDE / 2) {
      field(500, SIDE, 0).stream()
          .filter(star -> Math.max(Math.abs(star.x() - 500), Math.abs(star.y() - 500)) > side / 2.0)
          .forEach(sky::add);
    }
    UnaryOperator<double[]> truth = turned(41, 1.5, -1);
    Solution solution = solve(seen(sky, most, 0.4), moved(field, truth, fluxes), "g", 1);
    assertThat(error(solution, truth)).as(kind).isLessThan(bound);
    assertThat(Double.isFinite(solution.fluxScale())).isEqualTo(fluxes);
  }

  @Test
  void aStarThatMovedIsLeftOutOfAFew() throws NoSolution {
    List<Star> field = field(9, 900, 0);
    List<Star> frame = new ArrayList<>(seen(field, 9, 0));
    Star fast = frame.get(3);
    frame.set(3, new Star(fast.x() + 1.5, fast.y(), fast.variance(), fast.flux(), 0, true));
    UnaryOperator<double[]> truth = turned(70, 1, 1);
    Solution solution = solve(frame, moved(field, truth, true), "g", 1);
    assertThat(solution.stars()).isEqualTo(8);
    assertThat(error(solution, truth)).isLessThan(0.12);
  }

  @Test
  void oneSharedCornerIsEnough() throws NoSolution {
    List<Star> field = field(3000, 2400, 0);
    List<Star> corner = field.stream().filter(star -> star.x() > 700 && star.y() > 700).toList();
    UnaryOperator<double[]> truth = turned(10, 1, 1);
    Solution solution = solve(seen(field, 600, 0.1), moved(corner, truth, true), "g", 1);
    assertThat(error(solution, truth)).isLessThan(0.2);
    assertThatThrownBy(() -> solve(seen(field, 600, 0.1), moved(corner, truth, true), "g", 4))
        .hasMessageContaining("leave a corner uncertain");
  }

  @ParameterizedTest
  @CsvSource({"150,30,0.0001", "0.001,-45,0.0003", "77,89.99,0.0002", "300,-10,0.02"})
  void fitsDistortionAnywhereOnTheSky(double ra, double dec, double degreesPerPixel)
      throws NoSolution {
    TangentPlane sky = new TangentPlane(ra, dec);
    UnaryOperator<double[]> truth =
        at -> {
          double[] bent = barrel(at);
          double[] offset = {(500 - bent[0]) * degreesPerPixel, (bent[1] - 500) * degreesPerPixel};
          TangentPlane place = sky.movedTo(offset);
          return new double[] {place.ra(), place.dec()};
        };
    List<Star> field = field(900, 1200, 0);
    assertThat(error(solve(seen(field, 600, 0), moved(field, truth, true), "", 3), truth))
        .isLessThan(0.02);
  }

  @Test
  void distortionIsFittedOnARelativeGridOrElseNamed() throws NoSolution {
    List<Star> field = field(900, 1200, 0);
    UnaryOperator<double[]> truth = at -> turned(25, 1.2, -1).apply(barrel(at));
    List<Star> frame = seen(field, 600, 0);
    List<Star> reference = moved(field, truth, true);
    assertThat(error(solve(frame, reference, "g", 5), truth)).isLessThan(0.03);
    assertThat(solve(frame, reference, "g", 1).doubts())
        .singleElement()
        .asString()
        .contains("--distortion 3");
  }

  @Test
  void noneOf200UnrelatedPairsIsSolved() {
    for (int pair = 0; pair < 200; pair++) {
      double clustered = pair % 4 == 0 ? 0.7 : 0;
      List<Star> frame = field((int) (5 * Math.pow(60, random.nextDouble())), SIDE, clustered);
      List<Star> other = field((int) (5 * Math.pow(120, random.nextDouble())), SIDE, clustered);
      assertThatThrownBy(() -> solve(frame, other, "g", 1)).hasMessageContaining("do not match");
    }
  }

  @Test
  void aLatticeIsRefused() {
    List<Star> lattice = new ArrayList<>();
    for (Star star : field(400, SIDE, 0)) {
      int place = lattice.size() * 7919 % 400;
      int row = place / 20;
      lattice.add(new Star(place % 20 * 50 + 20, row * 50 + 20, 0.01, star.flux(), 0, true));
    }
    assertThatThrownBy(() -> solve(seen(lattice, 400, 2), lattice, "g", 1))
        .hasMessageContaining("regular pattern");
  }
}
