package io.skytile.solvers.internal.ops.subtract;

/**
 * A point source that has brightened or faded.
 *
 * @param x with pixel centres at integers from 0, as is {@code y}
 * @param flux in the science frame's units; negative if the reference is the brighter
 * @param score the flux over its error
 */
public record Candidate(double x, double y, float flux, float fluxError, float score, int flags) {
  /** A peak of the other sign lies beside it, as a shifted or mismatched star leaves. */
  public static final int DIPOLE = 1;

  /** Its light reaches the edge of the difference. */
  public static final int EDGE = 2;

  /** Pixels under it are missing, masked or saturated in either image. */
  public static final int MASKED = 4;

  /** It is a small share of a star of the reference that lies under it. */
  public static final int BRIGHT_STAR = 8;
}
