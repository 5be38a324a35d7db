package io.skytile.solvers.internal.ops.subtract;

import java.io.Serializable;
import java.util.Comparator;

/**
 * The surroundings of a bright source in both images, none of them missing.
 *
 * @param cell which of the image's cells its centre lies in
 * @param height of the reference's highest pixel above the sky
 */
record Stamp(int cell, int x, int y, float height, Cut science, Cut reference)
    implements Serializable {
  /** Of the pixels that are fitted. */
  static final int RADIUS = 15;

  static final int SIDE = 2 * RADIUS + 1;

  /** With the pixels that a kernel reaches from them. */
  static final int OUTER_RADIUS = RADIUS + Basis.RADIUS;

  static final int OUTER_SIDE = 2 * OUTER_RADIUS + 1;

  /** By height, and ties in raster order. */
  static final Comparator<Stamp> BEST_FIRST =
      Comparator.<Stamp>comparingDouble(stamp -> -stamp.height())
          .thenComparingInt(Stamp::y)
          .thenComparingInt(Stamp::x);

  /**
   * One image's part.
   *
   * @param pixels the outer square, row by row
   * @param variance of the inner square
   */
  record Cut(float[] pixels, float[] variance, float sky) implements Serializable {
    /** The first pixel is a corner, which the source hardly lights. */
    float skyVariance() {
      return variance[0];
    }

    /** The pixel at an offset from the centre. */
    float at(int u, int v) {
      return pixels[(v + OUTER_RADIUS) * OUTER_SIDE + u + OUTER_RADIUS];
    }
  }

  /** With the images in each other's place. */
  Stamp swapped() {
    return new Stamp(cell, x, y, height, reference, science);
  }
}
