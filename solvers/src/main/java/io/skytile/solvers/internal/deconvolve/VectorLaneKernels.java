package io.skytile.solvers.internal.deconvolve;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the vector module. A group's lanes fill one register, or two. */
final class VectorLaneKernels implements LaneKernels {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > LANES
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int STEP = SPECIES.length();

  /** Twelve sums, three factors and one operand fill the sixteen registers of AVX2. */
  private static final int BLOCK_ROWS = 3;

  private static final int BLOCK_LENGTH = 4 * STEP;

  /** A float sum below this has lost terms to underflow. */
  private static final double SMALLEST_SUM = 1e-28;

  private final LaneKernels plain = new PlainLaneKernels();

  private static FloatVector load(float[] array, int at) {
    return FloatVector.fromArray(SPECIES, array, at);
  }

  private static FloatVector all(float value) {
    return FloatVector.broadcast(SPECIES, value);
  }

  /** The last block in each direction overlaps its neighbour, so there are no remainders. */
  @Override
  public void multiply(Matrix matrix, float[] in, int from, float[] out, int to, int length) {
    if (matrix.rows() < BLOCK_ROWS || length < BLOCK_LENGTH) {
      plain.multiply(matrix, in, from, out, to, length);
      return;
    }
    for (int column = 0; column < length; column += BLOCK_LENGTH) {
      int left = Math.min(column, length - BLOCK_LENGTH);
      for (int row = 0; row < matrix.rows(); row += BLOCK_ROWS) {
        int top = Math.min(row, matrix.rows() - BLOCK_ROWS);
        multiplyBlock(matrix, top, in, from + left, out, to + top * length + left, length);
      }
    }
  }

  private static void multiplyBlock(
      Matrix matrix, int top, float[] in, int from, float[] out, int to, int length) {
    float[] factors = matrix.values();
    int inner = matrix.columns();
    FloatVector a0 = FloatVector.zero(SPECIES);
    FloatVector a1 = a0;
    FloatVector a2 = a0;
    FloatVector a3 = a0;
    FloatVector b0 = a0;
    FloatVector b1 = a0;
    FloatVector b2 = a0;
    FloatVector b3 = a0;
    FloatVector c0 = a0;
    FloatVector c1 = a0;
    FloatVector c2 = a0;
    FloatVector c3 = a0;
    for (int k = 0, at = from; k < inner; k++, at += length) {
      FloatVector a = FloatVector.broadcast(SPECIES, factors[top * inner + k]);
      FloatVector b = FloatVector.broadcast(SPECIES, factors[(top + 1) * inner + k]);
      FloatVector c = FloatVector.broadcast(SPECIES, factors[(top + 2) * inner + k]);
      FloatVector operand = FloatVector.fromArray(SPECIES, in, at);
      a0 = operand.fma(a, a0);
      b0 = operand.fma(b, b0);
      c0 = operand.fma(c, c0);
      operand = FloatVector.fromArray(SPECIES, in, at + STEP);
      a1 = operand.fma(a, a1);
      b1 = operand.fma(b, b1);
      c1 = operand.fma(c, c1);
      operand = FloatVector.fromArray(SPECIES, in, at + 2 * STEP);
      a2 = operand.fma(a, a2);
      b2 = operand.fma(b, b2);
      c2 = operand.fma(c, c2);
      operand = FloatVector.fromArray(SPECIES, in, at + 3 * STEP);
      a3 = operand.fma(a, a3);
      b3 = operand.fma(b, b3);
      c3 = operand.fma(c, c3);
    }
    a0.intoArray(out, to);
    a1.intoArray(out, to + STEP);
    a2.intoArray(out, to + 2 * STEP);
    a3.intoArray(out, to + 3 * STEP);
    b0.intoArray(out, to + length);
    b1.intoArray(out, to + length + STEP);
    b2.intoArray(out, to + length + 2 * STEP);
    b3.intoArray(out, to + length + 3 * STEP);
    c0.intoArray(out, to + 2 * length);
    c1.intoArray(out, to + 2 * length + STEP);
    c2.intoArray(out, to + 2 * length + 2 * STEP);
    c3.intoArray(out, to + 2 * length + 3 * STEP);
  }

  @Override
  public void butterfly(float[] in, Steps inSteps, float[] out, Steps outSteps, int n, int lines) {
    for (int i = 0; 2 * i <= n; i++) {
      int from = i * inSteps.along();
      int to = i * outSteps.along();
      int inMirror = (n - 2 * i) * inSteps.along();
      int outMirror = (n - 2 * i) * outSteps.along();
      for (int line = 0; line < lines; line++) {
        if (i == 0 || 2 * i == n) {
          System.arraycopy(in, from, out, to, LANES);
        } else {
          for (int lane = 0; lane < LANES; lane += STEP) {
            FloatVector near = load(in, from + lane);
            FloatVector far = load(in, from + inMirror + lane);
            near.add(far).intoArray(out, to + lane);
            near.sub(far).intoArray(out, to + outMirror + lane);
          }
        }
        from += inSteps.across();
        to += outSteps.across();
      }
    }
  }

  /** A line falls into three runs, within each of which neither tap wraps. */
  @Override
  public void smooth(float[] in, float[] out, int length, int shift) {
    int near = Math.min(shift, length - shift);
    int far = length - near;
    for (int line = 0; line < in.length; line += length) {
      smoothRun(in, out, line, line + near, far, near);
      smoothRun(in, out, line + near, line + far, -near, near);
      smoothRun(in, out, line + far, line + length, -near, -far);
    }
  }

  private static void smoothRun(float[] in, float[] out, int from, int to, int before, int after) {
    for (int i = from; i < to; i += STEP) {
      FloatVector sides = load(in, i + before).add(load(in, i + after));
      load(in, i).fma(all(0.5f), sides.mul(all(0.25f))).intoArray(out, i);
    }
  }

  @Override
  public void add(float[] a, float factor, float[] b, float[] out) {
    for (int i = 0; i < out.length; i += STEP) {
      load(b, i).fma(all(factor), load(a, i)).intoArray(out, i);
    }
  }

  @Override
  public void filter(float[] spectrum, float[] filter, float sign, int half) {
    for (int row = 0; row < spectrum.length / 2; row += 2 * half) {
      filterRow(spectrum, filter, sign, row, half);
    }
  }

  private static void filterRow(float[] spectrum, float[] filter, float sign, int row, int half) {
    int lower = spectrum.length / 2;
    for (int i = row; i < row + half; i += STEP) {
      FloatVector cc = FloatVector.fromArray(SPECIES, spectrum, i);
      FloatVector cs = FloatVector.fromArray(SPECIES, spectrum, i + half);
      FloatVector sc = FloatVector.fromArray(SPECIES, spectrum, i + lower);
      FloatVector ss = FloatVector.fromArray(SPECIES, spectrum, i + lower + half);
      FloatVector hcc = FloatVector.fromArray(SPECIES, filter, i);
      FloatVector hcs = FloatVector.fromArray(SPECIES, filter, i + half).mul(sign);
      FloatVector hsc = FloatVector.fromArray(SPECIES, filter, i + lower).mul(sign);
      FloatVector hss = FloatVector.fromArray(SPECIES, filter, i + lower + half);
      cc.fma(hcc, ss.mul(hss)).sub(cs.fma(hcs, sc.mul(hsc))).intoArray(spectrum, i);
      cc.fma(hcs, cs.mul(hcc)).sub(sc.fma(hss, ss.mul(hsc))).intoArray(spectrum, i + half);
      cc.fma(hsc, sc.mul(hcc)).sub(cs.fma(hss, ss.mul(hcs))).intoArray(spectrum, i + lower);
      cc.fma(hss, ss.mul(hcc)).add(cs.fma(hsc, sc.mul(hcs))).intoArray(spectrum, i + lower + half);
    }
  }

  @Override
  public void primal(
      float[] x, float[] gradient, float[] prior, float tau, float rho, float[] extrapolated) {
    FloatVector zero = FloatVector.zero(SPECIES);
    for (int i = 0; i < x.length; i += STEP) {
      FloatVector old = load(x, i);
      FloatVector stepped = load(gradient, i).add(load(prior, i)).fma(all(-tau), old);
      FloatVector projected = stepped.max(zero);
      FloatVector change = projected.sub(old);
      FloatVector relaxed = change.fma(all(rho), old);
      projected.add(change).intoArray(extrapolated, i);
      relaxed.blend(zero, relaxed.lt(all(TINY))).intoArray(x, i);
    }
  }

  @Override
  public void dual(
      float[] plane, float[] u, float[] weights, float[] analysed, float sigma, float rho) {
    for (int i = 0; i < u.length; i += STEP) {
      FloatVector detail = load(plane, i);
      FloatVector old = load(u, i);
      FloatVector bound = load(weights, i);
      FloatVector clamped = detail.fma(all(sigma), old).min(bound).max(bound.neg());
      clamped.sub(old).fma(all(rho), old).intoArray(u, i);
      FloatVector before = load(analysed, i);
      detail.sub(before).fma(all(rho / 2), before).intoArray(analysed, i);
    }
  }

  /** Each lane has its own float sum, so that a stamp's share does not depend on its group. */
  @Override
  public double absoluteDot(float[] a, float[] b) {
    float[] sums = new float[LANES];
    for (int lane = 0; lane < LANES; lane += STEP) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int i = lane; i < a.length; i += LANES) {
        sum = sum.add(load(a, i).mul(load(b, i)).abs());
      }
      sum.intoArray(sums, lane);
    }
    double total = 0;
    for (float sum : sums) {
      total += sum;
    }
    return total > SMALLEST_SUM && Double.isFinite(total) ? total : plain.absoluteDot(a, b);
  }
}
