package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import java.io.Serializable;

/** The size of a stamp, and of the arrays that hold a group of them. */
record StampShape(int width, int height) implements Serializable {
  int pixels() {
    return width * height;
  }

  float[] newPlane() {
    return new float[pixels() * LANES];
  }

  /** The values in one stamp's spectrum. */
  int coefficients() {
    return 4 * (width / 2 + 1) * (height / 2 + 1);
  }

  float[] newSpectrum() {
    return new float[coefficients() * LANES];
  }

  /** Copies one stamp into a lane of a plane. */
  void scatter(float[] stamps, int from, float[] plane, int lane) {
    for (int i = 0; i < pixels(); i++) {
      plane[i * LANES + lane] = stamps[from + i];
    }
  }

  /** Copies one stamp out of a lane of a plane. */
  void gather(float[] plane, int lane, float[] stamps, int to) {
    for (int i = 0; i < pixels(); i++) {
      stamps[to + i] = plane[i * LANES + lane];
    }
  }
}
