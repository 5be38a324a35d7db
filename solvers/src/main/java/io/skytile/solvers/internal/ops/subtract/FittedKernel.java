package io.skytile.solvers.internal.ops.subtract;

import java.io.Serializable;
import java.util.Arrays;

/** A fitted kernel and background, which vary over the image. Immutable. */
final class FittedKernel implements Serializable {
  private static final long serialVersionUID = 1;

  private final Polynomials place;
  private final double fluxRatio;
  private final double[] background;

  /** The kernel's factor for each polynomial term. */
  private final float[][] terms;

  /** Takes the flux ratio, each further function's polynomial, and the background's plane. */
  FittedKernel(Polynomials place, double[] solution) {
    this.place = place;
    this.fluxRatio = solution[0];
    this.background = Arrays.copyOfRange(solution, solution.length - 3, solution.length);
    this.terms = new float[place.count()][Basis.SIDE * Basis.SIDE];
    for (int term = 0; term < terms.length; term++) {
      double[] sum = new double[terms[term].length];
      Basis.add(0, term == 0 ? fluxRatio : 0, sum);
      for (int n = 1; n < Basis.COUNT; n++) {
        Basis.add(n, solution[1 + (n - 1) * terms.length + term], sum);
      }
      for (int i = 0; i < sum.length; i++) {
        terms[term][i] = (float) sum[i];
      }
    }
  }

  int order() {
    return place.order();
  }

  /** The sum of the weights, which is the same everywhere. */
  double fluxRatio() {
    return fluxRatio;
  }

  /** Writes the weights at a pixel, row by row. */
  void weights(int x, int y, float[] out) {
    double[] factors = place.at(x, y);
    System.arraycopy(terms[0], 0, out, 0, out.length);
    for (int term = 1; term < terms.length; term++) {
      float factor = (float) factors[term];
      float[] values = terms[term];
      for (int i = 0; i < out.length; i++) {
        out[i] += factor * values[i];
      }
    }
  }

  double background(int x, int y) {
    return background[0] + background[1] * place.x(x) + background[2] * place.y(y);
  }
}
