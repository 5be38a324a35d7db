package io.skytile.solvers.internal.pca;

import org.jspecify.annotations.Nullable;

/**
 * How a model is fitted.
 *
 * @param bands the bands to use; if this and {@code dropBands} are null, the header's good ones
 */
public record FitSettings(
    Method method, boolean standardize, @Nullable BandList bands, @Nullable BandList dropBands) {
  public static final FitSettings DEFAULT = new FitSettings(Method.PCA, false, null, null);

  /** What orders the components. */
  public enum Method {
    /** Variance. */
    PCA,
    /** The ratio of variance to noise, which is estimated from neighbours along a row. */
    MNF
  }
}
