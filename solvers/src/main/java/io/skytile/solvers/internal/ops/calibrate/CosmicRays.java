package io.skytile.solvers.internal.ops.calibrate;

import java.io.Serializable;

/**
 * The settings of L.A.Cosmic (van Dokkum 2001).
 *
 * @param limit how many deviations a hit's sharpness must exceed the noise by
 * @param neighbourShare of the limit, which is enough for a pixel beside a hit
 * @param contrast how much sharper a hit must be than the fine structure of stars around it
 */
public record CosmicRays(float limit, float neighbourShare, float contrast, int rounds)
    implements Serializable {
  public static final CosmicRays DEFAULT = new CosmicRays(4.5f, 0.3f, 5, 4);

  /** The pixels around a tile that can change its result: ten for each round, one for the mask. */
  int halo() {
    return 10 * rounds + 1;
  }
}
