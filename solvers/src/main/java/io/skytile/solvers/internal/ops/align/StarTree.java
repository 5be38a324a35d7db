package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.extract.Star;
import io.skytile.solvers.internal.ops.kernel.Selection;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A k-d tree of points that are numbered from the brightest. It finds the nearest among those
 * brighter than any rank, so one tree serves every depth of a catalogue.
 */
final class StarTree {
  private static final int LEAF = 8;

  /** A sort key holds a rank in its low bits, which costs a coordinate nothing that matters. */
  private static final long RANK_MASK = (1 << 26) - 1;

  private final double[] x;
  private final double[] y;
  private final int[] order;

  /** The lowest rank in each subtree, at the position of its middle. */
  private final int[] brightest;

  StarTree(double[] x, double[] y) {
    this.x = x;
    this.y = y;
    order = IntStream.range(0, x.length).toArray();
    brightest = new int[x.length];
    build(new long[x.length], 0, x.length, true);
  }

  static StarTree of(List<Star> stars) {
    return new StarTree(
        stars.stream().mapToDouble(Star::x).toArray(),
        stars.stream().mapToDouble(Star::y).toArray());
  }

  private void build(long[] keys, int from, int to, boolean alongX) {
    if (from == to) {
      return;
    }
    int middle = (from + to) >>> 1;
    int lowest = Integer.MAX_VALUE;
    for (int i = from; i < to; i++) {
      long bits = Double.doubleToLongBits((alongX ? x : y)[order[i]]);
      keys[i] = (Selection.flip(bits) & ~RANK_MASK) | order[i];
      lowest = Math.min(lowest, order[i]);
    }
    brightest[middle] = lowest;
    if (to - from > LEAF) {
      Arrays.sort(keys, from, to);
      for (int i = from; i < to; i++) {
        order[i] = (int) (keys[i] & RANK_MASK);
      }
      build(keys, from, middle, !alongX);
      build(keys, middle + 1, to, !alongX);
    }
  }

  int size() {
    return x.length;
  }

  double x(int rank) {
    return x[rank];
  }

  double y(int rank) {
    return y[rank];
  }

  /** A search for up to so many points, which one thread may repeat. */
  Nearest nearest(int most) {
    return new Nearest(most);
  }

  /** The points that the latest search found, nearest first. */
  final class Nearest {
    private final int[] ranks;
    private final double[] squares;
    private int count;
    private double atX;
    private double atY;
    private int limit;

    private Nearest(int most) {
      ranks = new int[most];
      squares = new double[most];
    }

    /** Searches the ranks below a limit, and returns how many points it found. */
    int find(double placeX, double placeY, int rankLimit) {
      atX = placeX;
      atY = placeY;
      limit = rankLimit;
      count = 0;
      search(0, order.length, true);
      return count;
    }

    int rank(int place) {
      return ranks[place];
    }

    double squaredDistance(int place) {
      return squares[place];
    }

    private void search(int from, int to, boolean alongX) {
      int middle = (from + to) >>> 1;
      if (from == to || brightest[middle] >= limit) {
        return;
      }
      if (to - from <= LEAF) {
        for (int i = from; i < to; i++) {
          offer(order[i]);
        }
        return;
      }
      offer(order[middle]);
      double beyond = alongX ? atX - x[order[middle]] : atY - y[order[middle]];
      search(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to, !alongX);
      if (count < ranks.length || beyond * beyond < squares[count - 1]) {
        search(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle, !alongX);
      }
    }

    private void offer(int rank) {
      double square = (x[rank] - atX) * (x[rank] - atX) + (y[rank] - atY) * (y[rank] - atY);
      if (rank >= limit || (count == ranks.length && square >= squares[count - 1])) {
        return;
      }
      count = Math.min(count + 1, ranks.length);
      int place = count - 1;
      for (; place > 0 && squares[place - 1] > square; place--) {
        squares[place] = squares[place - 1];
        ranks[place] = ranks[place - 1];
      }
      squares[place] = square;
      ranks[place] = rank;
    }
  }
}
