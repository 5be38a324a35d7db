package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.ops.kernel.Selection;
import java.util.ArrayList;
import java.util.List;

/**
 * Where other sources lie beside the stars of a PSF. Both images lose the same pixels: a neighbour
 * that stayed in the noisier one's PSF alone would put its ghost beside every bright star.
 */
final class Neighbours {
  /** The median of fewer is too noisy to judge the brightest by. */
  private static final int LEAST_STARS = 8;

  /** Means of such squares are judged, since a faint neighbour hides in the noise of one pixel. */
  private static final int REACH = 2;

  /** A neighbour stands so far above the stars' median, in deviations and as a share of it. */
  private static final double DEVIATIONS = 4;

  private static final double SHARE = 0.2;

  /** For each star, above 0 in and around its neighbours. */
  private final List<Square> masks = new ArrayList<>();

  /** Takes the same stars in both images, centred and scaled to one flux. */
  Neighbours(List<Square> science, List<Square> reference) {
    if (science.size() >= LEAST_STARS) {
      List<Square> inScience = outliers(science);
      List<Square> inReference = outliers(reference);
      for (int star = 0; star < science.size(); star++) {
        Square first = inScience.get(star);
        Square second = inReference.get(star);
        masks.add(
            new Square(first.radius(), (u, v) -> first.at(u, v) + second.at(u, v)).boxMean(REACH));
      }
    }
  }

  boolean cover(int star, int u, int v) {
    return !masks.isEmpty() && masks.get(star).at(u, v) > 0;
  }

  /** For each star, 1 where it stands out, and else 0. */
  private static List<Square> outliers(List<Square> stars) {
    List<Square> means = stars.stream().map(star -> star.boxMean(REACH)).toList();
    float[] values = new float[means.size()];
    Square median =
        new Square(
            means.get(0).radius(),
            (u, v) -> {
              for (int i = 0; i < values.length; i++) {
                values[i] = (float) means.get(i).at(u, v);
              }
              return Selection.median(values, values.length);
            });
    return means.stream().map(mean -> above(mean, median)).toList();
  }

  private static Square above(Square mean, Square median) {
    Square excess = new Square(mean.radius(), (u, v) -> mean.at(u, v) - median.at(u, v));
    // The noise is measured, since resampling correlates it and the median has its own.
    double least = DEVIATIONS * Spread.of(excess.floats()).deviation();
    return new Square(
        mean.radius(),
        (u, v) -> excess.at(u, v) > least + SHARE * Math.abs(median.at(u, v)) ? 1 : 0);
  }
}
