package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

/** The three finest detail planes of the periodic starlet transform. Not thread-safe. */
final class Starlet {
  static final int SCALES = 3;

  private final StampShape shape;
  private final LaneKernels kernels;
  private final float[] halfSmoothed;
  private final float[][] smoothed;

  Starlet(StampShape shape, LaneKernels kernels) {
    this.shape = shape;
    this.kernels = kernels;
    halfSmoothed = shape.newPlane();
    smoothed = new float[][] {shape.newPlane(), shape.newPlane()};
  }

  float[][] newDetails() {
    return new float[SCALES][halfSmoothed.length];
  }

  void analyse(float[] plane, float[][] details) {
    float[] finer = plane;
    for (int scale = 0; scale < SCALES; scale++) {
      float[] coarser = smoothed[scale % 2];
      smooth(finer, scale, coarser);
      kernels.add(finer, -1, coarser, details[scale]);
      finer = coarser;
    }
  }

  /**
   * The transpose of {@link #analyse}. With S for smoothing it nests as u0 + S0(u1 - u0 + S1(u2 -
   * u1 - S2 u2)), which takes three smoothings instead of six.
   */
  void synthesise(float[][] details, float[] plane) {
    smooth(details[SCALES - 1], SCALES - 1, plane);
    kernels.add(details[SCALES - 1], -1, plane, plane);
    for (int scale = SCALES - 2; scale >= 0; scale--) {
      kernels.add(plane, -1, details[scale], plane);
      smooth(plane, scale, plane);
      kernels.add(plane, 1, details[scale], plane);
    }
  }

  private void smooth(float[] in, int scale, float[] out) {
    int row = shape.width() * LANES;
    int gap = 1 << scale;
    kernels.smooth(in, halfSmoothed, row, gap % shape.width() * LANES);
    kernels.smooth(halfSmoothed, out, in.length, gap % shape.height() * row);
  }
}
