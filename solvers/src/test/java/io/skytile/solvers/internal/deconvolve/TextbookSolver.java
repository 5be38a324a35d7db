package io.skytile.solvers.internal.deconvolve;

import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Threshold;
import java.util.Arrays;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The method with its default steps, from explicit matrices and SVDs, in double precision. */
final class TextbookSolver {
  private static final double[] KAPPA = {3, 3, 4};

  final double noise;
  double cost;

  private final int width;
  private final int height;
  private final int pixels;
  private final int count;
  private final DeconvolveSettings settings;
  private final double[][] y;
  private final RealMatrix[] blurs;

  /** The starlet planes one above the other, or the identity. */
  private final RealMatrix analysis;

  TextbookSolver(Cube stamps, Cube psfs, DeconvolveSettings settings) {
    this.settings = settings;
    width = stamps.width();
    height = stamps.height();
    pixels = width * height;
    count = stamps.stamps().length;
    y = Arrays.stream(stamps.stamps()).map(TextbookSolver::widen).toArray(double[][]::new);
    double[] all = Arrays.stream(y).flatMapToDouble(Arrays::stream).toArray();
    double median = new Median().evaluate(all);
    noise =
        1.4826 * new Median().evaluate(Arrays.stream(all).map(v -> Math.abs(v - median)).toArray());
    blurs = new RealMatrix[count];
    Arrays.setAll(blurs, i -> convolution(widen(psfs.stamps()[i]), psfs.width(), psfs.height(), 1));
    RealMatrix smooth = MatrixUtils.createRealIdentityMatrix(pixels);
    analysis = isSparse() ? MatrixUtils.createRealMatrix(3 * pixels, pixels) : smooth;
    for (int scale = 0; isSparse() && scale < 3; scale++) {
      double[] taps = {1, 2, 1, 2, 4, 2, 1, 2, 1};
      RealMatrix smoother = convolution(taps, 3, 3, 1 << scale).multiply(smooth);
      analysis.setSubMatrix(smooth.subtract(smoother).getData(), scale * pixels, 0);
      smooth = smoother;
    }
  }

  private boolean isSparse() {
    return settings.prior() == Prior.SPARSE;
  }

  private static double[] widen(float[] values) {
    double[] wide = new double[values.length];
    Arrays.setAll(wide, i -> values[i]);
    return wide;
  }

  private RealMatrix convolution(double[] kernel, int columns, int rows, int gap) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(pixels, pixels);
    double sum = Arrays.stream(kernel).sum();
    for (int from = 0; from < pixels; from++) {
      for (int tap = 0; tap < kernel.length; tap++) {
        int column = Math.floorMod(from % width + gap * (tap % columns - columns / 2), width);
        int row = Math.floorMod(from / width + gap * (tap / columns - rows / 2), height);
        matrix.addToEntry(row * width + column, from, kernel[tap] / sum);
      }
    }
    return matrix;
  }

  /** Never stops early. */
  Cube solve() {
    RealMatrix x = MatrixUtils.createRealMatrix(count, pixels).scalarAdd(1);
    RealMatrix u = MatrixUtils.createRealMatrix(count, analysis.getRowDimension()).scalarAdd(1);
    double[][] first = isSparse() ? firstWeights() : new double[0][];
    double[][] weights = Arrays.stream(first).map(double[]::clone).toArray(double[][]::new);
    for (int iteration = 0; iteration < settings.rounds() * settings.iterations(); iteration++) {
      if (iteration > 0 && iteration % settings.iterations() == 0) {
        for (int i = 0; i < count; i++) {
          double[] details = analysis.operate(x.getRow(i));
          for (int k = 0; k < details.length; k++) {
            weights[i][k] /= 1 + Math.abs(details[k]) / first[i][k];
          }
        }
      }
      RealMatrix next = x.subtract(u.multiply(analysis).scalarMultiply(0.5));
      for (int i = 0; i < count; i++) {
        double[] gradient = blurs[i].preMultiply(residual(x, i));
        for (int k = 0; k < pixels; k++) {
          next.setEntry(i, k, Math.max(0, next.getEntry(i, k) - 0.5 * gradient[k]));
        }
      }
      RealMatrix extrapolated = next.scalarMultiply(2).subtract(x);
      RealMatrix v = u.add(extrapolated.multiply(analysis.transpose()).scalarMultiply(0.5));
      x = x.add(next.subtract(x).scalarMultiply(0.8));
      u = u.add((isSparse() ? clamp(v, weights) : threshold(v)).subtract(u).scalarMultiply(0.8));
    }
    cost = cost(x, weights);
    float[][] restored = new float[count][pixels];
    for (int i = 0; i < count * pixels; i++) {
      restored[i / pixels][i % pixels] = (float) x.getEntry(i / pixels, i % pixels);
    }
    return new Cube(width, height, restored);
  }

  private double[][] firstWeights() {
    double[][] weights = new double[count][3 * pixels];
    for (int i = 0; i < count; i++) {
      double[] details = analysis.operate(blurs[i].getColumn(0));
      for (int scale = 0; scale < 3; scale++) {
        int from = scale * pixels;
        double norm = Math.sqrt(Arrays.stream(details, from, from + pixels).map(v -> v * v).sum());
        Arrays.fill(weights[i], from, from + pixels, KAPPA[scale] * noise * norm);
      }
    }
    return weights;
  }

  private double[] residual(RealMatrix x, int stamp) {
    double[] blurred = blurs[stamp].operate(x.getRow(stamp));
    Arrays.setAll(blurred, k -> blurred[k] - y[stamp][k]);
    return blurred;
  }

  private static RealMatrix clamp(RealMatrix v, double[][] weights) {
    double[][] values = v.getData();
    for (int i = 0; i < values.length; i++) {
      for (int k = 0; k < values[i].length; k++) {
        values[i][k] = Math.max(-weights[i][k], Math.min(weights[i][k], values[i][k]));
      }
    }
    return MatrixUtils.createRealMatrix(values);
  }

  private double lambda() {
    return noise * Math.sqrt(Math.max(count + 1, pixels));
  }

  private RealMatrix threshold(RealMatrix v) {
    SingularValueDecomposition svd = new SingularValueDecomposition(v);
    double left = settings.threshold() == Threshold.SOFT ? lambda() : 0;
    double[] values =
        Arrays.stream(svd.getSingularValues()).map(s -> s < lambda() ? s : left).toArray();
    return svd.getU().multiply(MatrixUtils.createRealDiagonalMatrix(values)).multiply(svd.getVT());
  }

  private double cost(RealMatrix x, double[][] weights) {
    double[] singular = new SingularValueDecomposition(x).getSingularValues();
    double sum = isSparse() ? 0 : lambda() * Arrays.stream(singular).sum();
    for (int i = 0; i < count; i++) {
      sum += Arrays.stream(residual(x, i)).map(r -> r * r / 2).sum();
      double[] details = analysis.operate(x.getRow(i));
      for (int k = 0; isSparse() && k < details.length; k++) {
        sum += weights[i][k] * Math.abs(details[k]);
      }
    }
    return sum;
  }
}
