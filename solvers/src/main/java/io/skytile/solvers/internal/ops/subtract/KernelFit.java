package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.tiling.Window;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Fits the kernel that turns the stamps' reference into their science. A stamp's products are made
 * only when it is first needed, which most second and third choices never are. Not thread-safe.
 */
final class KernelFit {
  /** For each term of the kernel's polynomials. */
  static final int LEAST_STAMPS = 3;

  /** With so many cells, their first stamps alone tell the usual flux ratio. */
  private static final int MANY_CELLS = 30;

  private static final double LEAST_RATIO_TOLERANCE = 0.02;
  private static final int CLIPPING_ROUNDS = 10;

  /** Lets images without noise be solved, and is far below what real ones resolve. */
  private static final double RIDGE = 1e-13;

  /** A kernel, and the stamps that it was fitted to. */
  record Result(FittedKernel kernel, List<Stamp> stamps) {}

  private final Window image;
  private final Algebra algebra = Algebra.get();
  private final Basis basis = new Basis(algebra);
  private final Map<Stamp, DoubleMatrix> products = new IdentityHashMap<>();
  private final Map<Stamp, Double> ratios = new IdentityHashMap<>();
  private final List<Deque<Stamp>> cells = new ArrayList<>();
  private final Spread usualRatio;
  private final Sheet outer = new Sheet(Stamp.SIDE, Stamp.SIDE, Basis.RADIUS);
  private final Sheet blurred = new Sheet(Stamp.SIDE, Stamp.SIDE, 0);
  private final Stencil stencil = new Stencil(Basis.RADIUS);

  /** Takes each cell's stamps, best first, and at least one in all. */
  KernelFit(Window image, List<List<Stamp>> byCell) {
    this.image = image;
    Algebra.fallbackCause().ifPresent(TaskScope::noteFallback);
    byCell.forEach(cell -> cells.add(new ArrayDeque<>(cell)));
    int each = byCell.size() < MANY_CELLS ? Integer.MAX_VALUE : 1;
    usualRatio =
        Spread.of(byCell.stream().flatMap(cell -> cell.stream().limit(each)).toList(), this::ratio);
  }

  /** Each cell's best stamp that has neither changed its flux nor been rejected. */
  List<Stamp> steadyStamps() {
    double tolerance =
        Math.max(3 * usualRatio.deviation(), LEAST_RATIO_TOLERANCE * usualRatio.median());
    for (Deque<Stamp> cell : cells) {
      while (!cell.isEmpty()
          && Math.abs(ratio(cell.getFirst()) - usualRatio.median()) > tolerance) {
        cell.removeFirst();
      }
    }
    cells.removeIf(Deque::isEmpty);
    return cells.stream().map(Deque::getFirst).toList();
  }

  /** The flux ratios of the stamps, each fitted alone. */
  Spread usualRatio() {
    return usualRatio;
  }

  /** Of this order, or the highest that the stamps allow. Empty if they are too few for any. */
  Optional<Result> fit(int order) {
    while (true) {
      List<Stamp> stamps = steadyStamps();
      Polynomials place = new Polynomials(image, order);
      while (place.order() >= 0 && stamps.size() < LEAST_STAMPS * place.count()) {
        place = new Polynomials(image, place.order() - 1);
      }
      if (place.order() < 0) {
        return Optional.empty();
      }
      FittedKernel kernel = solve(stamps, place);
      double[] scores = stamps.stream().mapToDouble(stamp -> score(stamp, kernel)).toArray();
      double limit = rejectionLimit(scores);
      if (Arrays.stream(scores).noneMatch(score -> score > limit)) {
        return Optional.of(new Result(kernel, stamps));
      }
      for (int cell = 0; cell < scores.length; cell++) {
        if (scores[cell] > limit) {
          cells.get(cell).removeFirst();
        }
      }
    }
  }

  private DoubleMatrix products(Stamp stamp) {
    return products.computeIfAbsent(
        stamp, first -> basis.products(stamp, new Polynomials(image, 0)));
  }

  /** From a constant kernel and background. */
  private double ratio(Stamp stamp) {
    return ratios.computeIfAbsent(
        stamp,
        first -> {
          DoubleMatrix all = products(stamp);
          int count = Basis.COUNT + 1;
          double[] right = new double[count];
          Arrays.setAll(right, i -> all.get(i, Basis.COLUMNS - 1));
          return solveScaled(all.rowRange(0, count).columnRange(0, count).copy(), right)[0];
        });
  }

  private FittedKernel solve(List<Stamp> stamps, Polynomials place) {
    double[][] moments = moments(stamps, new Polynomials(image, 2 * place.order()));
    int terms = place.count();
    int count = 1 + (Basis.COUNT - 1) * terms + 3;
    int[] column = new int[count];
    int[] term = new int[count];
    for (int i = 1; i < count; i++) {
      boolean ofKernel = i < count - 3;
      column[i] = ofKernel ? 1 + (i - 1) / terms : Basis.COUNT + i - (count - 3);
      term[i] = ofKernel ? (i - 1) % terms : 0;
    }
    int[] product = new int[terms * terms];
    Arrays.setAll(product, pair -> Polynomials.product(pair / terms, pair % terms));
    DoubleMatrix normal = DoubleMatrix.zeros(count, count);
    double[] right = new double[count];
    for (int i = 0; i < count; i++) {
      int row = column[i] * Basis.COLUMNS;
      for (int j = i; j < count; j++) {
        normal.set(i, j, moments[product[term[i] * terms + term[j]]][row + column[j]]);
      }
      right[i] = moments[term[i]][row + Basis.COLUMNS - 1];
    }
    return new FittedKernel(place, solveScaled(normal, right));
  }

  /** The sum of the stamps' products under each term. */
  private double[][] moments(List<Stamp> stamps, Polynomials place) {
    double[][] moments = new double[place.count()][Basis.COLUMNS * Basis.COLUMNS];
    for (Stamp stamp : stamps) {
      double[] factors = place.at(stamp.x(), stamp.y());
      double[] values = products(stamp).data();
      for (int term = 0; term < moments.length; term++) {
        double[] sum = moments[term];
        double factor = factors[term];
        for (int i = 0; i < sum.length; i++) {
          sum[i] += factor * values[i];
        }
      }
    }
    return moments;
  }

  /** Scales the matrix, of which it reads the upper triangle, to a unit diagonal. */
  private double[] solveScaled(DoubleMatrix normal, double[] right) {
    double[] scale = new double[right.length];
    Arrays.setAll(scale, i -> normal.get(i, i) > 0 ? 1 / Math.sqrt(normal.get(i, i)) : 0);
    for (int i = 0; i < right.length; i++) {
      for (int j = i + 1; j < right.length; j++) {
        normal.set(i, j, normal.get(i, j) * scale[i] * scale[j]);
      }
      normal.set(i, i, 1 + RIDGE);
      right[i] *= scale[i];
    }
    DoubleMatrix solution = algebra.solve(normal, DoubleMatrix.of(right, right.length, 1));
    Arrays.setAll(scale, i -> scale[i] * solution.get(i, 0));
    return scale;
  }

  /** The mean square of the stamp's difference, in units of both images' variance. */
  private double score(Stamp stamp, FittedKernel kernel) {
    for (int row = 0; row < Stamp.OUTER_SIDE; row++) {
      int to = outer.index(-Basis.RADIUS, row - Basis.RADIUS);
      System.arraycopy(
          stamp.reference().pixels(), row * Stamp.OUTER_SIDE, outer.values, to, Stamp.OUTER_SIDE);
    }
    float[] weights = new float[Basis.SIDE * Basis.SIDE];
    kernel.weights(stamp.x(), stamp.y(), weights);
    stencil.set(weights);
    stencil.apply(outer, blurred, new Window(0, 0, Stamp.SIDE, Stamp.SIDE));
    // Both variances count in the science's units, whatever the reference's are.
    double toScience = kernel.fluxRatio() * kernel.fluxRatio();
    double slope = kernel.background(1, 0) - kernel.background(0, 0);
    double sum = 0;
    for (int v = -Stamp.RADIUS, i = 0; v <= Stamp.RADIUS; v++) {
      double level = kernel.background(stamp.x(), stamp.y() + v);
      int middle = blurred.index(Stamp.RADIUS, v + Stamp.RADIUS);
      for (int u = -Stamp.RADIUS; u <= Stamp.RADIUS; u++, i++) {
        double difference =
            stamp.science().at(u, v) - blurred.values[middle + u] - level - slope * u;
        double variance =
            stamp.science().variance()[i] + toScience * stamp.reference().variance()[i];
        sum += difference * difference / variance;
      }
    }
    return sum / (Stamp.SIDE * Stamp.SIDE);
  }

  /** Two deviations above the mean of the scores, which are clipped at three. */
  private static double rejectionLimit(double[] scores) {
    double[] kept = scores;
    for (int round = 1; ; round++) {
      double mean = Arrays.stream(kept).average().orElse(0);
      double squares = Arrays.stream(kept).map(score -> (score - mean) * (score - mean)).sum();
      double deviation = Math.sqrt(squares / (kept.length - 1));
      double[] inner =
          Arrays.stream(kept).filter(score -> Math.abs(score - mean) <= 3 * deviation).toArray();
      if (inner.length == kept.length || round == CLIPPING_ROUNDS) {
        return mean + 2 * deviation;
      }
      kept = inner;
    }
  }
}
