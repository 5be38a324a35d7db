package io.skytile.solvers.internal.match;

/** Scores the positions of a template in a tile. A position is that of the template's corner. */
interface Scorer {
  /** How far an estimate may be from the score. */
  float TOLERANCE = 1e-3f;

  /** Fills {@code estimates} for every position in raster order; NaN where none can match. */
  void estimate(Patch tile, float[] estimates);

  /** The score, which depends on nothing but the pixels under the template. */
  float score(Patch tile, int x, int y);
}
