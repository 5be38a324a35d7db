package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.extract.Star;
import io.skytile.solvers.internal.ops.align.PlaneFit.Tie;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Spreads a match from its first stars over the whole frame, in widening circles. It follows the
 * optics' distortion as far as the stars allow, whatever solution is asked for, so that the stars
 * in the corners are paired too and outliers are truly such.
 */
final class Pairing {
  private static final double GROWTH = 1.5;
  private static final int STARS_PER_TERM = 4;
  private static final int USUAL_ORDER = 3;

  /** How far from its expected place a star is looked for: in deviations, and within pixels. */
  private static final double REACH = 4;

  private static final double LEAST_REACH = 2;
  private static final double MOST_REACH = 8;

  private final List<Star> stars;
  private final StarField field;
  private final int mostOrder;
  private final double centreX;
  private final double centreY;
  private List<Pair> pairs;
  private RobustFit fit;

  Pairing(List<Star> stars, StarField field, List<Pair> first, int order) throws NoSolution {
    this.stars = stars;
    this.field = field;
    mostOrder = Math.max(order, USUAL_ORDER);
    centreX = first.stream().mapToDouble(pair -> stars.get(pair.frame()).x()).sum() / first.size();
    centreY = first.stream().mapToDouble(pair -> stars.get(pair.frame()).y()).sum() / first.size();
    pairs = first;
    fit = RobustFit.ofAll(ties(0), 1);
    double radius =
        first.stream().mapToDouble(pair -> distance(stars.get(pair.frame()))).max().orElseThrow();
    double farthest = stars.stream().mapToDouble(this::distance).max().orElseThrow();
    for (; radius < farthest * GROWTH * GROWTH * GROWTH; radius *= GROWTH) {
      pairs = within(radius * GROWTH, 0, 0);
      fit = refit();
    }
  }

  /** The pairs that agree with each other, brightest first. */
  List<Pair> pairs() {
    return fit.kept().stream().mapToObj(pairs::get).toList();
  }

  RobustFit fit() {
    return fit;
  }

  /**
   * Whether most stars also find a partner one star further on. Then the field repeats itself, as a
   * test chart does, and its pattern does not tell where the frame lies.
   */
  boolean isAmbiguous() {
    StarTree tree = field.tree();
    StarTree.Nearest near = tree.nearest(5);
    List<Pair> good = pairs();
    int star = good.get(good.size() / 2).reference();
    int found = near.find(tree.x(star), tree.y(star), tree.size());
    double close = LEAST_REACH * LEAST_REACH * fit.area();
    for (int i = 1; i < found; i++) {
      double du = tree.x(near.rank(i)) - tree.x(star);
      double dv = tree.y(near.rank(i)) - tree.y(star);
      // A step and a half finds what chance alone gives in a crowded field.
      if (near.squaredDistance(i) > REACH * REACH * close
          && within(Double.MAX_VALUE, du, dv).size()
                  - within(Double.MAX_VALUE, 1.5 * du, 1.5 * dv).size()
              > 0.6 * good.size()) {
        return true;
      }
    }
    return false;
  }

  private double distance(Star star) {
    return StrictMath.hypot(star.x() - centreX, star.y() - centreY);
  }

  private RobustFit refit() throws NoSolution {
    int order = mostOrder;
    while (order > 1 && pairs.size() < STARS_PER_TERM * PlaneFit.terms(order)) {
      order--;
    }
    return RobustFit.rejecting(ties(fit.area()), order);
  }

  private List<Tie> ties(double area) {
    List<Tie> ties = new ArrayList<>();
    for (Pair pair : pairs) {
      Star own = stars.get(pair.frame());
      ties.add(
          new Tie(
              own.x() - centreX,
              own.y() - centreY,
              field.tree().x(pair.reference()),
              field.tree().y(pair.reference()),
              variance(own, field.stars().get(pair.reference()), area)));
    }
    return ties;
  }

  /** Of a pair's offset in square pixels, given a pixel's area in the reference or else 0. */
  static double variance(Star own, Star other, double area) {
    return own.variance() + (area > 0 ? other.variance() / area : 0);
  }

  /** Of several reference stars within reach, the brightest is the one that the frame shows. */
  private List<Pair> within(double radius, double shiftU, double shiftV) {
    StarTree.Nearest near = field.tree().nearest(field.ranked() ? 3 : 1);
    Set<Integer> taken = new HashSet<>();
    List<Pair> found = new ArrayList<>();
    for (int rank = 0; rank < stars.size(); rank++) {
      Star star = stars.get(rank);
      if (distance(star) > radius) {
        continue;
      }
      double x = star.x() - centreX;
      double y = star.y() - centreY;
      double[] place = fit.plane().apply(x, y);
      double deviation = Math.sqrt(fit.extraVariance() + fit.plane().variance(x, y));
      double reach = Math.min(MOST_REACH, Math.max(LEAST_REACH, REACH * deviation));
      int count = near.find(place[0] + shiftU, place[1] + shiftV, field.tree().size());
      int best = Integer.MAX_VALUE;
      for (int i = 0; i < count && near.squaredDistance(i) <= reach * reach * fit.area(); i++) {
        best = Math.min(best, near.rank(i));
      }
      if (best < Integer.MAX_VALUE && taken.add(best)) {
        found.add(new Pair(rank, best));
      }
    }
    return found;
  }
}
