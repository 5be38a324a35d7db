package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.StepSizes;

/** Iterations under the sparse prior, on one group at a time. Not thread-safe. */
final class SparseSteps {
  /** The threshold of each starlet plane, in deviations of its noise. */
  private static final double[] KAPPA = {3, 3, 4};

  private final LaneKernels kernels;
  private final Misfit misfit;
  private final Starlet starlet;
  private final float tau;
  private final float sigma;
  private final float rho;
  private final float[] extrapolated;
  private final float[][] details;
  private final float[][] analysed;

  SparseSteps(StampShape shape, StepSizes steps, LaneKernels kernels) {
    this.kernels = kernels;
    misfit = new Misfit(shape, kernels);
    starlet = new Starlet(shape, kernels);
    tau = (float) steps.tau();
    sigma = (float) steps.sigma();
    rho = (float) steps.rho();
    extrapolated = shape.newPlane();
    details = starlet.newDetails();
    analysed = starlet.newDetails();
  }

  /** Each lane's weight in a plane before any reweighting. */
  static float[] firstWeights(Group group, int scale, double noise) {
    float[] weights = new float[LANES];
    for (int lane = 0; lane < group.count(); lane++) {
      weights[lane] = (float) (KAPPA[scale] * noise * group.psfNorm(lane, scale));
    }
    return weights;
  }

  static void startWeights(Group group, double noise) {
    for (int scale = 0; scale < Starlet.SCALES; scale++) {
      Group.fill(group.weights(scale), firstWeights(group, scale, noise));
    }
  }

  /** Lowers the weights where X has strong details, which are then shrunk less. */
  void reweight(Group group, double noise) {
    starlet.analyse(group.restored(), analysed);
    for (int scale = 0; scale < Starlet.SCALES; scale++) {
      float[] first = firstWeights(group, scale, noise);
      float[] weights = group.weights(scale);
      float[] detail = analysed[scale];
      for (int i = 0; i < weights.length; i++) {
        if (weights[i] > 0) {
          weights[i] /= 1 + Math.abs(detail[i]) / first[i % LANES];
        }
      }
    }
  }

  /** Runs an iteration for each element of {@code costs}, and adds the group's cost to it. */
  void iterate(Group group, double[] costs) {
    float[] x = group.restored();
    float[][] u = group.sparseDual();
    float[] prior = details[0];
    misfit.begin(group);
    starlet.analyse(x, analysed);
    for (int iteration = 0; iteration < costs.length; iteration++) {
      starlet.synthesise(u, prior);
      kernels.primal(x, misfit.gradient(), prior, tau, rho, extrapolated);
      double cost = misfit.moveTo(x);
      starlet.analyse(extrapolated, details);
      for (int scale = 0; scale < Starlet.SCALES; scale++) {
        float[] weights = group.weights(scale);
        kernels.dual(details[scale], u[scale], weights, analysed[scale], sigma, rho);
        cost += kernels.absoluteDot(weights, analysed[scale]);
      }
      costs[iteration] += cost;
    }
  }
}
