package io.skytile.solvers.internal.deconvolve;

import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.StepSizes;
import io.skytile.solvers.internal.deconvolve.LowRankSteps.Side;
import io.skytile.solvers.internal.engine.resident.Partition;
import io.skytile.solvers.internal.engine.resident.Partitions;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.AlgebraMeter;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.linalg.Packed;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

/** The method, as passes over partitions. */
record Deconvolution(StampSource source) implements Serializable {

  /** What the first half of a low-rank iteration reduces. */
  private record Sums(double misfit, double[] dualGram, double[] primalGram)
      implements Serializable {
    Sums plus(Sums other) {
      return new Sums(
          misfit + other.misfit,
          Packed.add(dualGram, other.dualGram),
          Packed.add(primalGram, other.primalGram));
    }
  }

  private DeconvolveSettings settings() {
    return source.settings();
  }

  Progress start(Partitions partitions) throws IOException {
    Census census = partitions.inspect(Census::of, Census::plus);
    requireSolvable(census);
    double noise =
        Double.isNaN(settings().noise()) ? NoiseEstimate.of(partitions) : settings().noise();
    partitions.update(partition -> start(partition, noise), Integer::sum);
    int pixels = source.shape().pixels();
    double spread = Math.sqrt(Math.max(census.stamps() + 1, pixels));
    double lambda = settings().lambdaFactor() * noise * census.beta() * spread;
    double zeroShare = (double) census.zeroPixels() / census.stamps() / pixels;
    return new Progress(noise, lambda, zeroShare, 0, 0, new double[0]);
  }

  private void requireSolvable(Census census) throws BadInputException {
    if (census.stamps() == 0) {
      throw new BadInputException(
          source.stamps().name(),
          "every stamp, from stamp 0 on, has a pixel that is NaN or infinite",
          "Fill those pixels, for example with 0.");
    }
    StepSizes steps = settings().steps();
    if (!steps.converge(census.beta())) {
      throw new BadInputException(
          source.psfs().name(),
          String.format(
              Locale.ROOT,
              "the PSF of stamp %d has negative pixels that make the iteration diverge (beta = %.4g)",
              census.betaStamp(),
              census.beta()),
          String.format(
              Locale.ROOT,
              "Clip them, or use --tau %.2g.",
              0.9 / (census.beta() / 2 + steps.sigma())));
    }
  }

  private int start(Partition partition, double noise) {
    for (Group group : Group.of(partition)) {
      group.start(settings());
      if (settings().prior() == Prior.SPARSE) {
        SparseSteps.startWeights(group, noise);
      }
    }
    return partition.count();
  }

  /** The passes that change state in a run that never stops early. */
  double mostUpdates() {
    double iterations = (double) settings().rounds() * settings().iterations();
    return 1 + (source.reducesGrams() ? 2 * iterations : iterations / Progress.TEST_EVERY);
  }

  /** Runs up to the next stopping test, or one iteration if that needs the driver. */
  Progress advance(Partitions partitions, Progress progress) throws IOException {
    int count = progress.untilNextTest(settings());
    double noise = progress.noise();
    double lambda = progress.lambda();
    double[] costs;
    if (settings().prior() == Prior.SPARSE) {
      boolean reweight = progress.round() > 0 && progress.inRound() == 0;
      costs =
          partitions.update(partition -> sparse(partition, count, reweight, noise), Packed::add);
    } else if (source.reducesGrams()) {
      costs = new double[] {lowRankAcrossPartitions(partitions, lambda)};
    } else {
      costs = partitions.update(partition -> lowRankAlone(partition, count, lambda), Packed::add);
    }
    if (!Arrays.stream(costs).allMatch(Double::isFinite)) {
      throw new BadInputException(
          source.stamps().name(), "its values overflow float32", "Scale the stamps down.");
    }
    return progress.after(costs, settings());
  }

  private double[] sparse(Partition partition, int count, boolean reweight, double noise) {
    SparseSteps steps = new SparseSteps(source.shape(), settings().steps(), LaneKernels.best());
    double[] costs = new double[count];
    for (Group group : Group.of(partition)) {
      if (reweight) {
        steps.reweight(group, noise);
      }
      steps.iterate(group, costs);
    }
    return costs;
  }

  private double[] lowRankAlone(Partition partition, int count, double lambda) {
    Algebra local = AlgebraMeter.noteTask();
    LowRankSteps steps = lowRankSteps(partition, Side.STAMPS);
    double[] costs = new double[count];
    for (int i = 0; i < count; i++) {
      Sums sums = primal(steps);
      steps.dual(LowRankSteps.basis(local, sums.dualGram(), lambda, settings().threshold()));
      costs[i] = sums.misfit() + lambda * LowRankSteps.nuclearNorm(local, sums.primalGram());
    }
    return costs;
  }

  private double lowRankAcrossPartitions(Partitions partitions, double lambda) throws IOException {
    Sums sums =
        partitions.update(partition -> primal(lowRankSteps(partition, Side.PIXELS)), Sums::plus);
    Algebra local = Algebra.get();
    // The tasks wait for the basis, so a second core is free for the cost.
    CompletableFuture<Double> norm =
        CompletableFuture.supplyAsync(() -> LowRankSteps.nuclearNorm(local, sums.primalGram()));
    DoubleMatrix basis = LowRankSteps.basis(local, sums.dualGram(), lambda, settings().threshold());
    partitions.update(
        partition -> {
          lowRankSteps(partition, Side.PIXELS).dual(basis);
          return partition.count();
        },
        Integer::sum);
    return sums.misfit() + lambda * norm.join();
  }

  private LowRankSteps lowRankSteps(Partition partition, Side side) {
    return new LowRankSteps(
        source.shape(), settings().steps(), Group.of(partition), side, AlgebraMeter.noteTask());
  }

  private static Sums primal(LowRankSteps steps) {
    double misfit = steps.primal();
    return new Sums(misfit, steps.gram(Group::steppedDual), steps.gram(Group::restored));
  }
}
