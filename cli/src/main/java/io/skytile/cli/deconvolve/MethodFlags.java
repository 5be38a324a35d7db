package io.skytile.cli.deconvolve;

import io.skytile.solvers.internal.deconvolve.DeconvolveSettings;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Start;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.StepSizes;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Threshold;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of the deconvolution method. */
final class MethodFlags {
  private static final int ORDER = 100;
  private static final int ITERATIONS = 150;
  private static final int FAST_ITERATIONS = 20;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--prior",
      paramLabel = "sparse|low-rank",
      order = ORDER,
      description = "Few starlet details in each stamp (default), or few shapes among all stamps.")
  private Prior prior = Prior.SPARSE;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      order = ORDER + 1,
      description = "The most iterations of a round (default: 150).")
  private @Nullable Integer iterations;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      order = ORDER + 2,
      description = "The relative change of the cost that ends a round (default: 3e-4; 0: never).")
  private double tolerance = 3e-4;

  @Option(
      names = "--noise",
      paramLabel = "S",
      order = ORDER + 3,
      description = "The noise's standard deviation (default: estimated from all stamps).")
  private @Nullable Double noise;

  @Option(
      names = "--reweights",
      paramLabel = "N",
      order = ORDER + 4,
      description = "Sparse: further rounds, each with new weights (default: 1).")
  private int reweights = 1;

  @Option(
      names = "--threshold",
      paramLabel = "hard|soft",
      order = ORDER + 5,
      description = "Low rank: keep large singular values whole (default), or shrink them.")
  private Threshold threshold = Threshold.HARD;

  @Option(
      names = "--lambda-factor",
      paramLabel = "F",
      order = ORDER + 6,
      description = "Low rank: scales the threshold (default: 1).")
  private double lambdaFactor = 1;

  @Option(
      names = "--fast",
      order = ORDER + 7,
      description = "Default to --start data --tau 1.5 --sigma 0.15 --rho 1 --iterations 20.")
  private boolean fast;

  @Option(
      names = "--start",
      paramLabel = "ones|data",
      order = ORDER + 8,
      description = "Start from ones (default), or from the observed stamps.")
  private @Nullable Start start;

  @Option(names = "--tau", order = ORDER + 9, description = "The primal step (default: 0.5).")
  private @Nullable Double tau;

  @Option(names = "--sigma", order = ORDER + 10, description = "The dual step (default: 0.5).")
  private @Nullable Double sigma;

  @Option(names = "--rho", order = ORDER + 11, description = "The relaxation (default: 0.8).")
  private @Nullable Double rho;

  DeconvolveSettings settings() {
    int limit = Objects.requireNonNullElse(iterations, fast ? FAST_ITERATIONS : ITERATIONS);
    require(limit >= 1, "--iterations must be at least 1, not " + limit);
    require(
        reweights >= 0 && reweights < Integer.MAX_VALUE,
        "--reweights must be 0 or more, not " + reweights);
    require(tolerance >= 0, "--tolerance must be 0 or more, not " + tolerance);
    return new DeconvolveSettings(
        prior,
        limit,
        tolerance,
        reweights,
        noise == null ? Double.NaN : positive("--noise", noise),
        threshold,
        positive("--lambda-factor", lambdaFactor),
        Objects.requireNonNullElse(start, fast ? Start.DATA : Start.ONES),
        steps());
  }

  private StepSizes steps() {
    StepSizes defaults = fast ? StepSizes.FAST : StepSizes.DEFAULT;
    StepSizes steps =
        new StepSizes(
            positive("--tau", Objects.requireNonNullElse(tau, defaults.tau())),
            positive("--sigma", Objects.requireNonNullElse(sigma, defaults.sigma())),
            positive("--rho", Objects.requireNonNullElse(rho, defaults.rho())));
    require(steps.rho() <= 1, "--rho must be at most 1, not " + steps.rho());
    require(
        steps.converge(1),
        "--tau %s and --sigma %s would diverge: 1/tau - sigma must be at least 0.5"
            .formatted(steps.tau(), steps.sigma()));
    return steps;
  }

  private double positive(String option, double value) {
    require(value > 0 && Double.isFinite(value), option + " must be positive, not " + value);
    return value;
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new ParameterException(spec.commandLine(), otherwise);
    }
  }
}
