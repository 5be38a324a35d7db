package io.skytile.solvers.internal.deconvolve;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The options of the method.
 *
 * @param iterations the most that a round may take
 * @param tolerance the relative change of the cost that ends a round; 0 never does
 * @param noise the standard deviation, or NaN to estimate it
 */
public record DeconvolveSettings(
    Prior prior,
    int iterations,
    double tolerance,
    int reweights,
    double noise,
    Threshold threshold,
    double lambdaFactor,
    Start start,
    StepSizes steps)
    implements Serializable {

  /** What is assumed of the true stamps. */
  public enum Prior {
    SPARSE,
    LOW_RANK;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** What happens to singular values above lambda: kept whole, or reduced by it. */
  public enum Threshold {
    HARD,
    SOFT
  }

  /** The first X and U: all ones, or the data's positive part and zeros. */
  public enum Start {
    ONES,
    DATA
  }

  /** The primal step, the dual step and the relaxation. */
  public record StepSizes(double tau, double sigma, double rho) implements Serializable {
    public static final StepSizes DEFAULT = new StepSizes(0.5, 0.5, 0.8);
    public static final StepSizes FAST = new StepSizes(1.5, 0.15, 1);

    /** Leaves room for the rounding of beta, which comes from float32 spectra. */
    private static final double SLACK = 1 - 1e-5;

    /** Condat's condition, for PSFs whose spectra have the peak power beta. */
    public boolean converge(double beta) {
      return 1 / tau - sigma >= SLACK * beta / 2;
    }
  }

  int rounds() {
    return prior == Prior.SPARSE ? 1 + reweights : 1;
  }

  /** By the names of their options. */
  Map<String, String> byOption() {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("--prior", prior.toString());
    options.put("--iterations", Integer.toString(iterations));
    options.put("--tolerance", Double.toString(tolerance));
    options.put("--reweights", Integer.toString(reweights));
    options.put("--noise", Double.isNaN(noise) ? "estimated" : Double.toString(noise));
    options.put("--threshold", threshold.name().toLowerCase(Locale.ROOT));
    options.put("--lambda-factor", Double.toString(lambdaFactor));
    options.put("--start", start.name().toLowerCase(Locale.ROOT));
    options.put("--tau", Double.toString(steps.tau()));
    options.put("--sigma", Double.toString(steps.sigma()));
    options.put("--rho", Double.toString(steps.rho()));
    return options;
  }
}
