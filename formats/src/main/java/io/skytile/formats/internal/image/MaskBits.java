package io.skytile.formats.internal.image;

/** The bits of a {@link Planes#MASK} that skytile made. They are stored, so they never change. */
public final class MaskBits {
  /** Missing, dead, or named by the user. */
  public static final int BAD = 1;

  public static final int HOT = 2;
  public static final int SATURATED = 4;

  /** The pixel holds the mean of its neighbours in place of the hit. */
  public static final int COSMIC_RAY = 8;

  private MaskBits() {}
}
