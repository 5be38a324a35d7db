package io.skytile.solvers.internal.extract.detect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Cuts a component at rising levels, and finds the bright cores into which it splits. */
final class CoreFinder {
  /** The runs [from, to) of {@link #coreRuns}, measured at the level where they split off. */
  record Core(Shape shape, int level, int from, int to, long lastPixel) {}

  private static final int MIN_BRANCH_AREA = 3;
  private static final Comparator<Core> ORDER =
      Comparator.comparingInt(Core::level).reversed().thenComparingLong(Core::lastPixel);

  private final DetectedPixels pixels;
  private final ShapeMeter meter;
  private final Peaks peaks;
  private final int minArea;
  private final double contrast;
  private final float[] levels;
  private final Labeller labeller = new Labeller();
  private final Runs cut = new Runs();

  /** A stack: the branches on the path from the root, with their siblings. */
  private final Runs branches = new Runs();

  private final Runs coreRuns = new Runs();
  private final List<Core> cores = new ArrayList<>();
  private double minFlux;

  CoreFinder(DetectedPixels pixels, ShapeMeter meter, DetectionSettings settings) {
    this.pixels = pixels;
    this.meter = meter;
    this.peaks = new Peaks(pixels);
    this.minArea = Math.min(MIN_BRANCH_AREA, settings.minArea());
    this.contrast = settings.deblendContrast();
    this.levels = new float[settings.deblendLevels()];
  }

  /** The cores of a component, deepest first: none, or at least two. Valid until the next call. */
  List<Core> find(Runs runs, int from, int to, Shape whole) {
    cores.clear();
    if (levels.length == 1
        || whole.area() < 2L * minArea
        || !(whole.filteredPeak() > whole.threshold())
        || peaks.mark(runs, from, to) < 2) {
      return cores;
    }
    double step =
        StrictMath.pow((double) whole.filteredPeak() / whole.threshold(), 1.0 / levels.length);
    double level = whole.threshold();
    for (int k = 1; k < levels.length; k++) {
      level *= step;
      levels[k] = (float) level;
    }
    minFlux = contrast * whole.filteredFlux();
    coreRuns.truncate(0);
    branches.truncate(0);
    branches.addAll(runs, from, to);
    splits(0, to - from, 1);
    cores.sort(ORDER);
    return cores;
  }

  Runs coreRuns() {
    return coreRuns;
  }

  /** Cuts a branch at a level; returns whether it splits there or higher up. */
  private boolean splits(int from, int to, int level) {
    if (level == levels.length) {
      return false;
    }
    int stackSize = branches.size();
    cutAbove(from, to, levels[level]);
    int children = labeller.group(cut, branches);
    int[] ranges = new int[2 * children];
    int significant = 0;
    for (int child = 0; child < children; child++) {
      int start = labeller.start(child);
      int end = labeller.start(child + 1);
      if (branches.area(start, end) >= minArea && isSignificant(start, end, levels[level])) {
        ranges[2 * significant] = start;
        ranges[2 * significant++ + 1] = end;
      }
    }
    boolean split = significant > 1;
    for (int child = 0; child < significant; child++) {
      int start = ranges[2 * child];
      int end = ranges[2 * child + 1];
      if (peaks.count(branches, start, end) > 1 && splits(start, end, level + 1)) {
        split = true;
      } else if (significant > 1) {
        addCore(start, end, level);
      }
    }
    branches.truncate(stackSize);
    return split;
  }

  private void cutAbove(int from, int to, float level) {
    float[] filtered = pixels.filtered;
    cut.truncate(0);
    for (int run = from; run < to; run++) {
      int shift = branches.left(run) - branches.offset(run);
      int end = branches.endOffset(run);
      int i = branches.offset(run);
      while (i < end) {
        while (i < end && filtered[i] <= level) {
          i++;
        }
        int start = i;
        while (i < end && !(filtered[i] <= level)) {
          i++;
        }
        if (i > start) {
          cut.add(branches.y(run), start + shift, i + shift, start);
        }
      }
    }
  }

  /** Stops summing as soon as the answer is known, which for a main branch is early. */
  private boolean isSignificant(int from, int to, float level) {
    double excess = 0;
    for (int run = from; run < to && excess <= minFlux; run++) {
      for (int i = branches.offset(run); i < branches.endOffset(run); i++) {
        excess += (double) pixels.filtered[i] - level;
      }
    }
    return excess > minFlux;
  }

  private void addCore(int from, int to, int level) {
    int start = coreRuns.size();
    coreRuns.addAll(branches, from, to);
    Shape shape = meter.measure(branches, from, to, levels[level], null);
    cores.add(new Core(shape, level, start, coreRuns.size(), branches.lastPixel(to - 1)));
  }
}
