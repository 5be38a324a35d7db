package io.skytile.solvers.internal.ops.subtract;

import java.io.Serializable;

/** A method of subtraction, with all that it has learnt of one frame. */
interface Matching extends Serializable {
  /** The pixels along the image's edges that have no difference, since light beyond is unknown. */
  int BORDER = Basis.RADIUS;

  /** The planes of {@link #difference}. */
  int DIFFERENCE = 0;

  int WEIGHT = 1;

  /** The planes of {@link #scores}. Their product is the flux of a point source. */
  int SCORE = 0;

  int FLUX_ERROR = 1;

  /** Makes the difference, NaN where it is missing, and its inverse variance, 0 there. */
  Strips.Maker difference(SkyNoise science, SkyNoise reference);

  /** Makes the score, before it is scaled to its own scatter, and the error of the flux. */
  Strips.Maker scores(SkyNoise science, SkyNoise reference, Strips difference);

  /** Whether the error of a flux changes so fast that the score may peak beside the source. */
  boolean hasSteepErrors();
}
