package io.skytile.solvers.internal.ops.background;

/** For each pixel along one axis, the node on its left and the weights of the spline there. */
final class SplineBasis {
  final int[] node;

  /** For each node, the first pixel that belongs to a later one. */
  final int[] end;

  final float[] fraction;
  final float[] leftBend;
  final float[] rightBend;

  /** Pixel p lies at (p + shift) / cell - 1/2, counted in nodes. */
  SplineBasis(int pixels, int cell, int nodes, double shift) {
    // Vector loads may run past the last pixel.
    int padded = pixels + SkyKernels.LANES;
    node = new int[pixels];
    end = new int[nodes];
    fraction = new float[padded];
    leftBend = new float[padded];
    rightBend = new float[padded];
    for (int p = 0; p < pixels; p++) {
      double position = (p + shift) / cell - 0.5;
      node[p] = Math.max(0, Math.min(nodes - 2, (int) position));
      end[node[p]] = p + 1;
      double f = nodes == 1 ? 0 : position - node[p];
      double g = 1 - f;
      fraction[p] = (float) f;
      leftBend[p] = (float) (g * g * g - g);
      rightBend[p] = (float) (f * f * f - f);
    }
  }

  /**
   * The spline at pixel p. Written as a step from the left node, so that a flat sky is exact.
   *
   * @param nodes value and curvature of each node in turn
   */
  float value(float[] nodes, int p) {
    int left = 2 * node[p];
    return fraction[p] * (nodes[left + 2] - nodes[left])
        + leftBend[p] * nodes[left + 1]
        + rightBend[p] * nodes[left + 3]
        + nodes[left];
  }

  /** Writes the {@link #value} of each pixel p in [from, to), which share a node, at p + shift. */
  void between(float[] nodes, int from, int to, float[] out, int shift) {
    int left = 2 * node[from];
    float level = nodes[left];
    float rise = nodes[left + 2] - level;
    float leftCurvature = nodes[left + 1];
    float rightCurvature = nodes[left + 3];
    for (int p = from; p < to; p++) {
      out[p + shift] =
          fraction[p] * rise + leftBend[p] * leftCurvature + rightBend[p] * rightCurvature + level;
    }
  }
}
