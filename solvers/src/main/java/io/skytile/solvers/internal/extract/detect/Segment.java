package io.skytile.solvers.internal.extract.detect;

import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The coordinates of an object's pixels, as horizontal runs in raster order. */
public final class Segment implements Serializable {
  private static final long serialVersionUID = 1;

  /** For each run its row in the high half, and its first column. */
  private final long[] starts;

  private final int[] rights;
  private final Window box;
  private final List<Segment> absorbed;

  private Segment(long[] starts, int[] rights, Window box, List<Segment> absorbed) {
    this.starts = starts;
    this.rights = rights;
    this.box = box;
    this.absorbed = absorbed;
  }

  /** The runs [from, to), which may be in any order. */
  static Segment of(Runs runs, int from, int to) {
    long[] starts = new long[to - from];
    long[] lasts = new long[to - from];
    int left = Integer.MAX_VALUE;
    int right = 0;
    for (int run = from; run < to; run++) {
      starts[run - from] = (long) runs.y(run) << Integer.SIZE | runs.left(run);
      lasts[run - from] = runs.lastPixel(run);
      left = Math.min(left, runs.left(run));
      right = Math.max(right, runs.right(run));
    }
    // Runs do not overlap, so their starts and their ends sort alike.
    Arrays.sort(starts);
    Arrays.sort(lasts);
    int[] rights = new int[lasts.length];
    for (int run = 0; run < rights.length; run++) {
      rights[run] = (int) lasts[run] + 1;
    }
    int top = (int) (starts[0] >> Integer.SIZE);
    int bottom = (int) (starts[starts.length - 1] >> Integer.SIZE) + 1;
    return new Segment(starts, rights, Window.between(left, top, right, bottom), List.of());
  }

  Segment absorbing(Segment victim) {
    List<Segment> more = new ArrayList<>(absorbed);
    more.add(victim);
    more.addAll(victim.absorbed);
    return new Segment(starts, rights, box, more);
  }

  /**
   * The segments of the objects that cleaning gave to this one. Their runs are not among its own.
   */
  public List<Segment> absorbed() {
    return absorbed;
  }

  /** This segment, then those that it has absorbed. */
  public List<Segment> withAbsorbed() {
    List<Segment> all = new ArrayList<>(List.of(this));
    all.addAll(absorbed);
    return all;
  }

  /** The box around all of those. */
  public Window wholeBox() {
    Window whole = box;
    for (Segment part : absorbed) {
      whole =
          Window.between(
              Math.min(whole.x(), part.box.x()),
              Math.min(whole.y(), part.box.y()),
              Math.max(whole.right(), part.box.right()),
              Math.max(whole.bottom(), part.box.bottom()));
    }
    return whole;
  }

  public int size() {
    return starts.length;
  }

  public int y(int run) {
    return (int) (starts[run] >> Integer.SIZE);
  }

  public int left(int run) {
    return (int) starts[run];
  }

  /** The first column past the run. */
  public int right(int run) {
    return rights[run];
  }

  public Window box() {
    return box;
  }
}
