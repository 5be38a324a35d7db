package io.skytile.solvers.internal.ops.subtract;

import java.io.Serializable;

/**
 * How frames are subtracted.
 *
 * @param order of the kernel's polynomials in x and y, where the stars allow it
 * @param threshold the least absolute score of a candidate
 */
public record SubtractSettings(Method method, Convolve convolve, int order, double threshold)
    implements Serializable {
  public static final SubtractSettings DEFAULT =
      new SubtractSettings(Method.ALARD_LUPTON, Convolve.AUTO, 2, 5);

  private static final int MAX_ORDER = 3;

  /** How the two point-spread functions are matched. */
  public enum Method {
    ALARD_LUPTON,
    ZOGY
  }

  /** The image that an Alard-Lupton kernel blurs. */
  public enum Convolve {
    /** The sharper one. */
    AUTO,
    REFERENCE,
    SCIENCE
  }

  public SubtractSettings {
    if (order < 0 || order > MAX_ORDER) {
      throw new IllegalArgumentException(
          "--kernel-order must be from 0 to " + MAX_ORDER + ", not " + order);
    }
    if (!(threshold > 0 && Double.isFinite(threshold))) {
      throw new IllegalArgumentException("--threshold must be a positive number, not " + threshold);
    }
  }
}
