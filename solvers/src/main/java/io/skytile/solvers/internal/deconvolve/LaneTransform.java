package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.solvers.internal.deconvolve.LaneKernels.Matrix;
import io.skytile.solvers.internal.deconvolve.LaneKernels.Steps;

/**
 * The Fourier transform of a plane, by dense matrices, since the usual side of 41 is prime. Not
 * thread-safe.
 *
 * <p>It is real and orthonormal: along each axis, cosines of the even part and sines of the odd
 * part, which takes a quarter of the products of a complex transform. A spectrum has a row for each
 * cosine along x and then for each sine; a row has the cosines along y and then the sines.
 */
final class LaneTransform {
  private final LaneKernels kernels;
  private final Axis alongX;
  private final Axis alongY;
  private final Steps byRow;
  private final Steps byColumn;
  private final Steps transposed;
  private final float[] folded;
  private final float[] halfway;

  LaneTransform(StampShape shape, LaneKernels kernels) {
    this.kernels = kernels;
    alongX = new Axis(shape.width());
    alongY = new Axis(shape.height());
    byRow = new Steps(LANES, shape.width() * LANES);
    byColumn = new Steps(shape.width() * LANES, LANES);
    transposed = new Steps(2 * half(), LANES);
    folded = shape.newSpectrum();
    halfway = shape.newSpectrum();
  }

  private int half() {
    return alongY.frequencies * LANES;
  }

  void forward(float[] plane, float[] spectrum) {
    kernels.butterfly(plane, byColumn, folded, byColumn, alongY.length, alongX.length);
    multiply(alongY.cosines, alongY.sines, folded, halfway, byColumn.along());
    kernels.butterfly(halfway, byRow, folded, transposed, alongX.length, 2 * alongY.frequencies);
    multiply(alongX.cosines, alongX.sines, folded, spectrum, transposed.along());
  }

  void inverse(float[] spectrum, float[] plane) {
    multiply(alongX.cosinesBack, alongX.sinesBack, spectrum, folded, transposed.along());
    kernels.butterfly(folded, transposed, halfway, byRow, alongX.length, 2 * alongY.frequencies);
    multiply(alongY.cosinesBack, alongY.sinesBack, halfway, folded, byColumn.along());
    kernels.butterfly(folded, byColumn, plane, byColumn, alongY.length, alongX.length);
  }

  private void multiply(Matrix even, Matrix odd, float[] in, float[] out, int length) {
    int oddStart = even.rows() * length;
    kernels.multiply(even, in, 0, out, 0, length);
    kernels.multiply(odd, in, oddStart, out, oddStart, length);
  }

  /** The spectrum by which to multiply for a convolution with kernels centred on pixel (0, 0). */
  void filterOf(float[] kernelPlane, float[] filter) {
    forward(kernelPlane, filter);
    int at = 0;
    for (int row = 0; row < 2 * alongX.frequencies; row++) {
      for (int column = 0; column < 2 * alongY.frequencies; column++) {
        double scale =
            alongX.scale(row % alongX.frequencies) * alongY.scale(column % alongY.frequencies);
        for (int lane = 0; lane < LANES; lane++, at++) {
          filter[at] = (float) (filter[at] / scale);
        }
      }
    }
  }

  void convolve(float[] spectrum, float[] filter) {
    kernels.filter(spectrum, filter, 1, half());
  }

  /** The transpose of {@link #convolve}. */
  void correlate(float[] spectrum, float[] filter) {
    kernels.filter(spectrum, filter, -1, half());
  }

  /** The largest squared modulus of a lane's complex spectrum. */
  double peakPower(float[] filter, int lane) {
    int lower = filter.length / 2;
    double peak = 0;
    for (int row = 0; row < lower; row += 2 * half()) {
      for (int i = row + lane; i < row + half(); i += LANES) {
        double cc = filter[i];
        double cs = filter[i + half()];
        double sc = filter[i + lower];
        double ss = filter[i + lower + half()];
        // The four hold two complex values, whose squared moduli are this sum plus and minus a
        // term.
        double mean = cc * cc + cs * cs + sc * sc + ss * ss;
        peak = Math.max(peak, mean + 2 * Math.abs(cc * ss - cs * sc));
      }
    }
    return peak;
  }

  /** The matrices that act on a line after {@link LaneKernels#butterfly}. */
  private static final class Axis {
    final int length;
    final int frequencies;
    final Matrix cosines;
    final Matrix sines;
    final Matrix cosinesBack;
    final Matrix sinesBack;

    Axis(int length) {
      this.length = length;
      frequencies = length / 2 + 1;
      int odd = length - frequencies;
      cosines = new Matrix(new float[frequencies * frequencies], frequencies, frequencies);
      sines = new Matrix(new float[frequencies * odd], frequencies, odd);
      for (int k = 0; k < frequencies; k++) {
        for (int i = 0; i < frequencies; i++) {
          double angle = 2 * Math.PI * ((long) k * i % length) / length;
          cosines.values()[k * frequencies + i] = (float) (scale(k) * StrictMath.cos(angle));
          if (i >= 1 && i <= odd) {
            sines.values()[k * odd + odd - i] = (float) (scale(k) * StrictMath.sin(angle));
          }
        }
      }
      cosinesBack = transpose(cosines);
      sinesBack = transpose(sines);
    }

    double scale(int frequency) {
      return Math.sqrt((2 * frequency % length == 0 ? 1.0 : 2.0) / length);
    }

    private static Matrix transpose(Matrix matrix) {
      float[] values = new float[matrix.values().length];
      for (int i = 0; i < values.length; i++) {
        values[i % matrix.columns() * matrix.rows() + i / matrix.columns()] = matrix.values()[i];
      }
      return new Matrix(values, matrix.columns(), matrix.rows());
    }
  }
}
