package io.skytile.solvers.internal.extract.detect;

import java.util.Arrays;

/** How far an object's (minimum area)-th brightest pixel rises above the threshold. */
final class CleanMargin {
  /** At this minimum area, SEP's faulty selection is followed, to give the same catalogue. */
  private static final int SEP_AREA = 5;

  private final int minArea;
  private final float[] first = new float[SEP_AREA];

  /** The brightest values so far, dimmest first. */
  private float[] brightest = new float[0];

  CleanMargin(int minArea) {
    this.minArea = minArea;
  }

  float of(Runs runs, int from, int to, DetectedPixels pixels, Shape shape) {
    if (shape.area() < minArea) {
      return 0;
    }
    boolean likeSep = minArea == SEP_AREA;
    if (likeSep && shape.area() == SEP_AREA) {
      return pixels.filtered[runs.offset(from)] - shape.threshold();
    }
    if (brightest.length == 0) {
      brightest = new float[likeSep ? SEP_AREA - 2 : minArea];
    }
    Arrays.fill(brightest, -Float.MAX_VALUE);
    // SEP loses the sixth pixel and the two brightest of the first five.
    int apart = likeSep ? SEP_AREA + 1 : 0;
    int seen = 0;
    for (int run = from; run < to; run++) {
      int i = runs.offset(run);
      int end = runs.endOffset(run);
      for (; seen < apart && i < end; seen++, i++) {
        if (seen < SEP_AREA) {
          first[seen] = pixels.filtered[i];
        }
      }
      for (; i < end; i++) {
        offer(pixels.filtered[i]);
      }
    }
    if (likeSep) {
      Arrays.sort(first);
      for (int i = 0; i < SEP_AREA - 2; i++) {
        offer(first[i]);
      }
    }
    return brightest[0] - shape.threshold();
  }

  private void offer(float value) {
    if (value > brightest[0]) {
      int at = 0;
      for (; at + 1 < brightest.length && brightest[at + 1] < value; at++) {
        brightest[at] = brightest[at + 1];
      }
      brightest[at] = value;
    }
  }
}
