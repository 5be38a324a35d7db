package io.skytile.solvers.internal.scdl;

import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.engine.resident.IterativeSolver;
import io.skytile.solvers.internal.engine.resident.Partitions;
import io.skytile.solvers.internal.linalg.AlgebraMeter;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.linalg.Packed;
import io.skytile.solvers.internal.scdl.samples.SamplePairs;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The driver's side of the training: it owns the dictionaries, and the partitions own the codes.
 */
final class Training implements IterativeSolver<Training.Progress, Model> {
  private static final double AFFINE_PENALTY = 0.01;
  private static final double FINAL_PENALTY = 0.1;

  /**
   * All that the driver remembers. Matrices lie row after row.
   *
   * @param samples those that are present
   * @param affine empty for the published method
   * @param errors high, then low, for each iteration
   */
  record Progress(
      int samples, double unit, double[] affine, double[] low, double[] high, double[] errors) {}

  /** Writes the finished model. */
  interface Output {
    void write(Model model) throws IOException;
  }

  private final SamplePairs pairs;
  private final Shape shape;
  private final TrainSettings settings;
  private final Output output;

  Training(SamplePartitions source, TrainSettings settings, Output output) {
    this.pairs = source.pairs();
    this.shape = source.shape();
    this.settings = settings;
    this.output = output;
  }

  @Override
  public Class<Progress> progressType() {
    return Progress.class;
  }

  @Override
  public int iterations(Progress progress) {
    return progress.errors.length / 2;
  }

  @Override
  public boolean isDone(Progress progress) {
    return iterations(progress) >= settings.iterations();
  }

  @Override
  public Progress start(Partitions partitions) throws IOException {
    Shape size = shape;
    Passes.Census census =
        partitions.inspect(
            partition -> Passes.census(partition, size, AlgebraMeter.noteTask()),
            Passes.Census::add);
    int samples = census.present();
    if (samples == 0) {
      throw new BadInputException(
          pairs.name(),
          "every sample drawn has a missing value",
          "Check its nodata value, or draw more --samples.");
    }
    boolean corrected = settings.method() == Method.CORRECTED;
    double unit = corrected && census.largestLow() > 0 ? census.largestLow() : 1;
    DoubleMatrix affine = corrected ? fitAffine(census.products(), unit) : null;
    Preparation preparation = Preparation.of(size.low(), unit, affine);
    long spread = corrected ? samples : Math.min(samples, size.atoms());
    int[] ranks =
        IntStream.range(0, size.atoms()).map(j -> (int) (j * spread / size.atoms())).toArray();
    TreeMap<Integer, Integer> present = census.presentByPartition();
    List<float[]> chosen =
        partitions.update(
            partition -> {
              int before =
                  present.headMap(partition.first()).values().stream().mapToInt(n -> n).sum();
              return Passes.prepare(partition, size, preparation, before, ranks);
            },
            (earlier, later) -> Stream.concat(earlier.stream(), later.stream()).toList());

    double[] low = new double[size.atoms() * size.low()];
    double[] high = new double[size.atoms() * size.high()];
    for (int atom = 0; atom < size.atoms(); atom++) {
      float[] sample = chosen.get(atom);
      double divisor =
          corrected
              ? Math.max(norm(sample, 0, size.low()), norm(sample, size.low(), sample.length))
                  + 1e-12
              : 1;
      for (int i = 0; i < size.low(); i++) {
        low[atom * size.low() + i] = sample[i] / divisor;
      }
      for (int i = 0; i < size.high(); i++) {
        high[atom * size.high() + i] = sample[size.low() + i] / divisor;
      }
    }
    return new Progress(
        samples, unit, affine == null ? new double[0] : affine.data(), low, high, new double[0]);
  }

  @Override
  public Progress advance(Partitions partitions, Progress progress) throws IOException {
    Shape size = shape;
    Admm admm = Admm.training(settings.method(), settings.lambda());
    CodeSolver highSolver = solver(high(progress));
    CodeSolver lowSolver = solver(low(progress));
    Passes.Sums sums =
        partitions.update(
            partition ->
                Passes.iterate(
                    partition, size, admm, highSolver, lowSolver, AlgebraMeter.noteTask()),
            Passes.Sums::add);
    AtomUpdate high = update(high(progress), sums.high());
    AtomUpdate low = update(low(progress), sums.low());
    DoubleStream latest =
        DoubleStream.of(high.squaredError() / size.high(), low.squaredError() / size.low())
            .map(sum -> Math.sqrt(sum / progress.samples));
    double[] errors = DoubleStream.concat(Arrays.stream(progress.errors), latest).toArray();
    return new Progress(
        progress.samples,
        progress.unit,
        progress.affine,
        low.dictionary().data(),
        high.dictionary().data(),
        errors);
  }

  @Override
  public Model finish(Partitions partitions, Progress progress) throws IOException {
    DoubleMatrix high = high(progress);
    DoubleMatrix affine = null;
    if (settings.method() == Method.CORRECTED) {
      affine = DoubleMatrix.of(progress.affine, shape.low() + 1, shape.high());
      high = refitHigh(partitions, Coder.of(low(progress), settings.lambda()));
    }
    Model model =
        new Model(
            progress.unit,
            settings.lambda(),
            pairs.origin(),
            low(progress),
            high,
            affine,
            DoubleMatrix.of(progress.errors, iterations(progress), 2));
    output.write(model);
    return model;
  }

  /** The best high atoms for the codes that applying finds, which see the low side alone. */
  private DoubleMatrix refitHigh(Partitions partitions, Coder coder) throws IOException {
    Shape size = shape;
    double[] packed =
        partitions.inspect(
            partition -> Passes.recode(partition, size, coder, AlgebraMeter.noteTask()),
            Packed::add);
    DoubleMatrix sums = Packed.upper(packed).mirrorUpper().rowRange(0, size.atoms());
    try {
      return CodeSolver.ridge(
          sums.columnRange(0, size.atoms()),
          sums.columnRange(size.atoms(), size.high()),
          FINAL_PENALTY);
    } catch (ArithmeticException unsolvable) {
      throw outOfRange();
    }
  }

  private DoubleMatrix fitAffine(double[] products, double unit) throws BadInputException {
    int inputs = shape.low() + 1;
    int order = inputs + shape.high();
    DoubleMatrix sums = DoubleMatrix.zeros(inputs, order);
    for (int i = 0; i < inputs; i++) {
      for (int j = i; j < order; j++) {
        sums.set(
            i,
            j,
            products[i * order + j]
                / (i == shape.low() ? 1 : unit)
                / (j == shape.low() ? 1 : unit));
      }
    }
    return CodeSolver.ridge(
        sums.columnRange(0, inputs), sums.columnRange(inputs, shape.high()), AFFINE_PENALTY);
  }

  private CodeSolver solver(DoubleMatrix dictionary) throws BadInputException {
    try {
      return CodeSolver.of(dictionary, Admm.TOTAL);
    } catch (ArithmeticException unsolvable) {
      throw outOfRange();
    }
  }

  private AtomUpdate update(DoubleMatrix dictionary, double[] packed) throws BadInputException {
    DoubleMatrix sums = Packed.upper(packed).mirrorUpper();
    AtomUpdate update = AtomUpdate.of(settings.method(), dictionary, sums);
    if (!Double.isFinite(update.squaredError())) {
      throw outOfRange();
    }
    return update;
  }

  private BadInputException outOfRange() {
    return new BadInputException(
        pairs.name(),
        "the training's sums outgrew single precision",
        "Scale both sides to values near 1.");
  }

  private DoubleMatrix low(Progress progress) {
    return DoubleMatrix.of(progress.low, shape.atoms(), shape.low());
  }

  private DoubleMatrix high(Progress progress) {
    return DoubleMatrix.of(progress.high, shape.atoms(), shape.high());
  }

  private static double norm(float[] values, int from, int to) {
    return Math.sqrt(
        IntStream.range(from, to).mapToDouble(i -> (double) values[i] * values[i]).sum());
  }
}
