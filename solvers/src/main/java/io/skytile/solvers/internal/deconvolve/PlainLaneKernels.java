package io.skytile.solvers.internal.deconvolve;

import java.util.Arrays;

/** The kernels without the vector module. */
final class PlainLaneKernels implements LaneKernels {
  @Override
  public void multiply(Matrix matrix, float[] in, int from, float[] out, int to, int length) {
    // The JIT vectorises only loops whose arrays share an index, so rows are copied out.
    float[][] rows = new float[matrix.columns()][];
    for (int k = 0; k < rows.length; k++) {
      rows[k] = Arrays.copyOfRange(in, from + k * length, from + (k + 1) * length);
    }
    float[] sum = new float[length];
    for (int row = 0; row < matrix.rows(); row++) {
      Arrays.fill(sum, 0);
      for (int k = 0; k < rows.length; k++) {
        add(sum, matrix.values()[row * rows.length + k], rows[k], sum);
      }
      System.arraycopy(sum, 0, out, to + row * length, length);
    }
  }

  @Override
  public void butterfly(float[] in, Steps inSteps, float[] out, Steps outSteps, int n, int lines) {
    for (int i = 0; 2 * i <= n; i++) {
      for (int line = 0; line < lines; line++) {
        int from = line * inSteps.across() + i * inSteps.along();
        int to = line * outSteps.across() + i * outSteps.along();
        if (i == 0 || 2 * i == n) {
          System.arraycopy(in, from, out, to, LANES);
          continue;
        }
        int mirrorFrom = from + (n - 2 * i) * inSteps.along();
        int mirrorTo = to + (n - 2 * i) * outSteps.along();
        for (int lane = 0; lane < LANES; lane++) {
          out[to + lane] = in[from + lane] + in[mirrorFrom + lane];
          out[mirrorTo + lane] = in[from + lane] - in[mirrorFrom + lane];
        }
      }
    }
  }

  @Override
  public void smooth(float[] in, float[] out, int length, int shift) {
    for (int line = 0; line < in.length; line += length) {
      for (int i = 0; i < length; i++) {
        int before = i < shift ? i - shift + length : i - shift;
        int after = i + shift < length ? i + shift : i + shift - length;
        out[line + i] = 0.5f * in[line + i] + 0.25f * (in[line + before] + in[line + after]);
      }
    }
  }

  @Override
  public void add(float[] a, float factor, float[] b, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] + factor * b[i];
    }
  }

  @Override
  public void filter(float[] spectrum, float[] filter, float sign, int half) {
    int lower = spectrum.length / 2;
    for (int row = 0; row < lower; row += 2 * half) {
      for (int i = row; i < row + half; i++) {
        float cc = spectrum[i];
        float cs = spectrum[i + half];
        float sc = spectrum[i + lower];
        float ss = spectrum[i + lower + half];
        float hcc = filter[i];
        float hcs = sign * filter[i + half];
        float hsc = sign * filter[i + lower];
        float hss = filter[i + lower + half];
        spectrum[i] = cc * hcc + ss * hss - (cs * hcs + sc * hsc);
        spectrum[i + half] = cc * hcs + cs * hcc - (sc * hss + ss * hsc);
        spectrum[i + lower] = cc * hsc + sc * hcc - (cs * hss + ss * hcs);
        spectrum[i + lower + half] = cc * hss + ss * hcc + (cs * hsc + sc * hcs);
      }
    }
  }

  @Override
  public void primal(
      float[] x, float[] gradient, float[] prior, float tau, float rho, float[] extrapolated) {
    for (int i = 0; i < x.length; i++) {
      float projected = Math.max(0, x[i] - tau * (gradient[i] + prior[i]));
      float change = projected - x[i];
      float relaxed = x[i] + rho * change;
      extrapolated[i] = projected + change;
      x[i] = relaxed < TINY ? 0 : relaxed;
    }
  }

  @Override
  public void dual(
      float[] plane, float[] u, float[] weights, float[] analysed, float sigma, float rho) {
    for (int i = 0; i < u.length; i++) {
      float clamped = Math.max(-weights[i], Math.min(weights[i], u[i] + sigma * plane[i]));
      u[i] += rho * (clamped - u[i]);
      analysed[i] += rho / 2 * (plane[i] - analysed[i]);
    }
  }

  @Override
  public double absoluteDot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Math.abs((double) a[i] * b[i]);
    }
    return sum;
  }
}
