package io.skytile.solvers.internal.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.skytile.formats.testing.NeedsVectors;
import io.skytile.solvers.internal.match.Search.Match;
import io.skytile.solvers.testing.Noise;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NeedsVectors.class)
class MatchKernelsTest {
  private static final Window IMAGE = new Window(0, 0, 150, 90);

  @ParameterizedTest
  @ValueSource(ints = {1, 8, 37})
  void butterfliesEqualTheirPlainTwins(int count) {
    double[][] expected = {Noise.doubles(2 * count, 1), Noise.doubles(2 * count, 2)};
    double[][] actual = {expected[0].clone(), expected[1].clone()};
    Butterflies.plainSplit(expected[0], expected[1], 0, count, count, 0.6, 0.8);
    Butterflies.plainJoin(expected[0], expected[1], 0, count, count, 0.28, 0.96);
    Butterflies.split(actual[0], actual[1], 0, count, count, 0.6, 0.8);
    Butterflies.join(actual[0], actual[1], 0, count, count, 0.28, 0.96);
    assertArrayEquals(expected, actual);
  }

  @ParameterizedTest
  @CsvSource({"3, 3, 1", "8, 5, 2", "12, 17, 1", "40, 9, 3", "1, 20, 1"})
  void estimatesStayWithinTheToleranceBesideGapsPlateausAndFillValues(
      int width, int height, int bands) {
    Patch image = awkwardImage(bands);
    Correlation scorer = new Correlation(crop(image, new Window(3, 4, width, height)));
    int columns = IMAGE.width() - width + 1;
    float[] estimates = new float[columns * (IMAGE.height() - height + 1)];
    scorer.estimate(image, estimates);
    for (int i = 0; i < estimates.length; i++) {
      assertEquals(scorer.score(image, i % columns, i / columns), estimates[i], Scorer.TOLERANCE);
    }
  }

  @ParameterizedTest
  @CsvSource({"4, 6, 0.3", "11, 9, 0.1", "10, 10, -1"})
  void anyTilingListsWhatAnExhaustiveSearchDoes(int width, int height, float threshold) {
    Patch image = awkwardImage(1);
    Patch template = crop(image, new Window(3, 4, width, height));
    List<Match> expected = exhaustive(image, template, threshold);
    assertThat(expected).hasSizeGreaterThan(20);
    for (TileSize size :
        List.of(new TileSize(150, 90), new TileSize(37, 23), new TileSize(150, 3))) {
      assertThat(tiled(Search.byCorrelation(template, threshold), image, template, size))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @Test
  void aTieGoesToTheFirstInRasterOrder() {
    double[] stripes = new double[(int) IMAGE.area()];
    Arrays.setAll(stripes, i -> i % 2);
    Patch image = new Patch(IMAGE, 1, stripes);
    Patch template = crop(image, new Window(0, 0, 9, 9));
    for (Search search : List.of(Search.byCorrelation(template, 1), Search.byEquality(template))) {
      assertThat(tiled(search, image, template, new TileSize(40, 40)))
          .containsExactly(new Match(4, 4, 1));
    }
  }

  @Test
  void equalityIgnoresACopyThatDiffersInOneBit() {
    Patch image = new Patch(IMAGE, 1, Noise.doubles((int) IMAGE.area(), 5));
    Patch template = crop(image, new Window(146, 87, 4, 3));
    for (int y = 0; y < 3; y++) {
      System.arraycopy(template.samples(), 4 * y, image.samples(), image.index(0, y, 0), 4);
    }
    image.samples()[1] = Math.nextUp(image.samples()[1]);
    assertThat(tiled(Search.byEquality(template), image, template, new TileSize(64, 64)))
        .containsExactly(new Match(147.5, 88, 1));
  }

  private static Patch awkwardImage(int bands) {
    Patch image = new Patch(IMAGE, bands, Noise.doubles((int) IMAGE.area() * bands, 7));
    Arrays.setAll(
        image.samples(), i -> i / IMAGE.width() % 90 > 65 ? 0.1 : 3e4 + image.samples()[i]);
    image.samples()[image.index(70, 30, 0)] = Double.NaN;
    image.samples()[image.index(140, 10, bands - 1)] = -3.4e38;
    return image;
  }

  private static List<Match> tiled(Search search, Patch image, Patch template, TileSize size) {
    List<Match> matches = new ArrayList<>();
    int haloColumns = Search.halo(template.width());
    for (Tile tile :
        new TileGrid(IMAGE, IMAGE, size, haloColumns, Search.halo(template.height()))) {
      matches.addAll(search.find(crop(image, tile.padded()), tile.core()));
    }
    return matches;
  }

  private static List<Match> exhaustive(Patch image, Patch template, float threshold) {
    int columns = IMAGE.width() - template.width() + 1;
    Window positions = new Window(0, 0, columns, IMAGE.height() - template.height() + 1);
    Correlation scorer = new Correlation(template);
    double[] scores = new double[(int) positions.area()];
    Arrays.setAll(scores, i -> scorer.score(image, i % columns, i / columns));
    List<Match> matches = new ArrayList<>();
    for (int i = 0; i < scores.length; i++) {
      Window near =
          new Window(i % columns, i / columns, 1, 1)
              .grow(template.width() / 2, template.height() / 2, positions);
      boolean best = scores[i] >= threshold;
      for (int n = 0; n < near.area(); n++) {
        int rival = (near.y() + n / near.width()) * columns + near.x() + n % near.width();
        best &= !(scores[rival] > scores[i] || (scores[rival] == scores[i] && rival < i));
      }
      if (best) {
        double x = i % columns + (template.width() - 1) / 2.0;
        matches.add(new Match(x, i / columns + (template.height() - 1) / 2.0, (float) scores[i]));
      }
    }
    return matches;
  }

  private static Patch crop(Patch image, Window window) {
    Patch crop = new Patch(window, image.bands(), new double[(int) window.area() * image.bands()]);
    for (int band = 0; band < image.bands(); band++) {
      for (int y = 0; y < window.height(); y++) {
        int from = image.index(window.x(), window.y() + y, band);
        System.arraycopy(
            image.samples(), from, crop.samples(), crop.index(0, y, band), window.width());
      }
    }
    return crop;
  }
}
