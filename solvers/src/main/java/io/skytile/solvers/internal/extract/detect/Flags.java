package io.skytile.solvers.internal.extract.detect;

/** The bits of the FLAGS column, as SExtractor defines them. */
public final class Flags {
  /** Over a tenth of the Kron aperture is masked. */
  public static final int BIASED = 1;

  public static final int DEBLENDED = 2;
  public static final int SATURATED = 4;
  public static final int AT_EDGE = 8;

  /** An aperture is cut by the image's edge, or holds masked pixels. */
  public static final int APERTURE_INCOMPLETE = 16;

  /** The object was too large to deblend. */
  public static final int DEBLEND_OVERFLOW = 64;

  private Flags() {}
}
