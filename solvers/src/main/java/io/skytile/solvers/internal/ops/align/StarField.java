package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.extract.Star;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reference's stars in one world: on the sky in degrees, or on a relative grid. Thread-safe. */
public final class StarField implements Serializable {
  private static final long serialVersionUID = 1;

  /** Rows nearer than this many degrees are one star, as in a catalogue of several frames. */
  private static final double SAME_STAR = 0.4 / 3600;

  private final List<Star> stars;
  private final boolean ranked;
  private final String grid;
  private final @Nullable TangentPlane sky;
  private final double zeroPoint;
  private transient @Nullable StarTree tree;

  private StarField(
      List<Star> stars, boolean ranked, String grid, @Nullable TangentPlane sky, double zeroPoint) {
    this.stars = List.copyOf(stars);
    this.ranked = ranked;
    this.grid = grid;
    this.sky = sky;
    this.zeroPoint = zeroPoint;
  }

  /**
   * Takes at least one star.
   *
   * @param grid the name of a relative grid; empty for the sky
   * @param zeroPoint the magnitude of a flux of 1, or NaN
   */
  public static StarField of(List<Star> stars, String grid, double zeroPoint) {
    List<Star> sorted = stars.stream().sorted(Star.BRIGHTEST_FIRST).toList();
    boolean ranked = sorted.get(0).flux() > sorted.get(sorted.size() / 2).flux();
    TangentPlane sky = grid.isEmpty() ? TangentPlane.amid(sorted) : null;
    return new StarField(sorted, ranked, grid, sky, zeroPoint);
  }

  /** A field on the sky with only the brightest row of each star. */
  public StarField withoutRepeats() {
    StarTree all = tree();
    StarTree.Nearest near = all.nearest(1);
    List<Star> single = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      if (near.find(all.x(i), all.y(i), i) == 0
          || near.squaredDistance(0) > SAME_STAR * SAME_STAR) {
        single.add(stars.get(i));
      }
    }
    return single.size() == stars.size()
        ? this
        : new StarField(single, ranked, grid, sky, zeroPoint);
  }

  /** Brightest first, if that is known. */
  public List<Star> stars() {
    return stars;
  }

  boolean ranked() {
    return ranked;
  }

  String grid() {
    return grid;
  }

  double zeroPoint() {
    return zeroPoint;
  }

  /** Where a place of the world lies in the plane of the {@link #tree}. */
  double[] inPlane(double first, double second) {
    return sky == null ? new double[] {first, second} : sky.stereographic(first, second);
  }

  synchronized StarTree tree() {
    if (tree == null) {
      double[] x = new double[stars.size()];
      double[] y = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        double[] place = inPlane(stars.get(i).x(), stars.get(i).y());
        x[i] = place[0];
        y[i] = place[1];
      }
      tree = new StarTree(x, y);
    }
    return tree;
  }
}
