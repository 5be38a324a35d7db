package io.skytile.solvers.internal.scdl;

import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import org.jspecify.annotations.Nullable;

/**
 * How to train, and where the results go.
 *
 * @param atoms null for {@link #DEFAULT_ATOMS}, or as many as there are samples if that is fewer
 * @param command recorded in the model, unless empty
 */
public record TrainSettings(
    Method method,
    @Nullable Integer atoms,
    int iterations,
    double lambda,
    String output,
    @Nullable String plot,
    String command,
    ResidentOptions resident) {
  public static final int DEFAULT_ATOMS = 512;
  public static final int DEFAULT_ITERATIONS = 20;
  public static final double DEFAULT_LAMBDA = 0.1;

  /** A task's sums over atoms and values must fit in one buffer. */
  public static final int MOST_ATOMS = 16_384;
}
