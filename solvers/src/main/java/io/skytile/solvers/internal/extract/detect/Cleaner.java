package io.skytile.solvers.internal.extract.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Removes the objects that only the wings of a brighter neighbour lifted over the threshold. */
public final class Cleaner {
  /** Two objects meet within this many times the sum of their major axes. */
  private static final double ZONE = 10;

  private static final double MAX_WING = 1e10;

  private final List<Detection> objects;
  private final double beta;

  /** Whether a survivor takes over its victim, and so may drown others that it did not before. */
  private final boolean inherits;

  private final double[] x;
  private final double[] y;
  private final double[] a;
  private final double[] flux;
  private final double[] amplitude;
  private final double[] steepness;

  /** The pairs of which one may remove the other: the earlier index, then the later. */
  private long[] pairs = new long[64];

  private int pairCount;

  private Cleaner(List<Detection> objects, DetectionSettings settings) {
    this.objects = objects;
    this.beta = settings.cleanBeta();
    this.inherits = settings.likeSextractor();
    int count = objects.size();
    x = new double[count];
    y = new double[count];
    a = new double[count];
    flux = new double[count];
    amplitude = new double[count];
    steepness = new double[count];
    for (int i = 0; i < count; i++) {
      Shape shape = objects.get(i).shape();
      x[i] = shape.conic().x();
      y[i] = shape.conic().y();
      a[i] = shape.a();
      flux[i] = shape.filteredFlux();
      fitWings(i, shape);
    }
  }

  private void fitWings(int object, Shape shape) {
    double unitArea = Math.PI * shape.a() * shape.b();
    amplitude[object] = flux[object] / (2 * unitArea * shape.sizeCorrection());
    steepness[object] =
        (power(amplitude[object] / shape.threshold(), 1 / beta) - 1) * unitArea / shape.area();
  }

  /** The survivors among objects in catalogue order. */
  public static List<Detection> clean(List<Detection> objects, DetectionSettings settings) {
    if (settings.cleanBeta() == 0 || objects.size() < 2) {
      return objects;
    }
    Cleaner cleaner = new Cleaner(objects, settings);
    cleaner.findPairs();
    return cleaner.inherits ? cleaner.heirs() : cleaner.survivors();
  }

  /**
   * Pairs are found through a grid, and then replayed in the order in which a scan would meet them.
   * Without inheritance, only the few that have a victim are kept.
   */
  private void findPairs() {
    PointGrid grid = new PointGrid(x, y);
    PointGrid.Visitor visitor = this::consider;
    for (int i = 0; i < x.length; i++) {
      grid.visitNear(i, 2 * ZONE * a[i], visitor);
    }
  }

  /**
   * The survivors if each object meets the earlier ones as it is found. Either one of them absorbs
   * it, or it absorbs all that it drowns.
   */
  private List<Detection> heirs() {
    for (int pair = 0; pair < pairCount; pair++) {
      pairs[pair] = Long.rotateLeft(pairs[pair], Integer.SIZE);
    }
    Arrays.sort(pairs, 0, pairCount);
    List<Detection> merged = new ArrayList<>(objects);
    boolean[] removed = new boolean[x.length];
    for (int from = 0, to = 0; from < pairCount; from = to) {
      int later = (int) (pairs[from] >> Integer.SIZE);
      List<Integer> victims = new ArrayList<>();
      for (; to < pairCount && (int) (pairs[to] >> Integer.SIZE) == later; to++) {
        int earlier = (int) pairs[to];
        if (removed[later] || removed[earlier] || !hasVictim(earlier, later)) {
          continue;
        }
        if (isBrighter(earlier, later)) {
          removed[later] = true;
          absorb(merged, earlier, later);
        } else {
          victims.add(earlier);
        }
      }
      for (int victim : removed[later] ? List.<Integer>of() : victims) {
        removed[victim] = true;
        absorb(merged, later, victim);
      }
    }
    return kept(merged, removed);
  }

  private void absorb(List<Detection> merged, int heir, int victim) {
    merged.set(heir, merged.get(heir).absorbing(merged.get(victim)));
    flux[heir] += flux[victim];
    fitWings(heir, merged.get(heir).shape());
  }

  /** The survivors if each object in turn meets all later ones, as in SEP. */
  private List<Detection> survivors() {
    Arrays.sort(pairs, 0, pairCount);
    boolean[] removed = new boolean[x.length];
    int turn = -1;
    boolean takesTurn = false;
    for (int pair = 0; pair < pairCount; pair++) {
      int earlier = (int) (pairs[pair] >> Integer.SIZE);
      int later = (int) pairs[pair];
      if (earlier != turn) {
        turn = earlier;
        takesTurn = !removed[earlier];
      }
      if (takesTurn && !removed[later]) {
        removed[isBrighter(earlier, later) ? later : earlier] = true;
      }
    }
    return kept(objects, removed);
  }

  private static List<Detection> kept(List<Detection> objects, boolean[] removed) {
    List<Detection> survivors = new ArrayList<>();
    for (int i = 0; i < removed.length; i++) {
      if (!removed[i]) {
        survivors.add(objects.get(i));
      }
    }
    return survivors;
  }

  /** Each pair is looked at from its larger object, whose search is sure to reach the other. */
  private void consider(int large, int small) {
    double dx = x[large] - x[small];
    double dy = y[large] - y[small];
    double zone = ZONE * (a[large] + a[small]);
    if (dx * dx + dy * dy > zone * zone
        || a[small] > a[large]
        || (a[small] == a[large] && small >= large)) {
      return;
    }
    int earlier = Math.min(large, small);
    int later = Math.max(large, small);
    if (inherits || hasVictim(earlier, later)) {
      pairs = pairCount < pairs.length ? pairs : Arrays.copyOf(pairs, 2 * pairCount);
      pairs[pairCount++] = (long) earlier << Integer.SIZE | later;
    }
  }

  private boolean hasVictim(int earlier, int later) {
    return isBrighter(earlier, later) ? drowns(earlier, later) : drowns(later, earlier);
  }

  private boolean isBrighter(int one, int other) {
    return flux[one] > flux[other];
  }

  private boolean drowns(int bright, int faint) {
    Conic conic = objects.get(bright).shape().conic();
    double wing = 1 + steepness[bright] * conic.squaredRadius(x[faint], y[faint]);
    return wing > 1
        && wing < MAX_WING
        && amplitude[bright] / power(wing, beta) > objects.get(faint).margin();
  }

  private static double power(double base, double exponent) {
    return exponent == 1 ? base : StrictMath.pow(base, exponent);
  }
}
