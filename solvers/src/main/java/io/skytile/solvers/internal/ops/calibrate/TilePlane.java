package io.skytile.solvers.internal.ops.calibrate;

/** Values at the pixels of a tile, which count from its corner. */
interface TilePlane {
  float at(int x, int y);
}
