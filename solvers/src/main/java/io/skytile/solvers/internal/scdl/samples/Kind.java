package io.skytile.solvers.internal.scdl.samples;

import java.util.Locale;

/** What a sample is. */
public enum Kind {
  /** A square of pixels, row by row: m on a side when low, and 2m - 1 when high. */
  PATCH,
  SPECTRUM;

  /** As the command line and the model file write it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The m of a high patch with so many values, or 0 if there is none. */
  public static int lowSide(int highValues) {
    int side = (int) Math.round(Math.sqrt(highValues));
    return side * side == highValues && side % 2 == 1 && side > 1 ? (side + 1) / 2 : 0;
  }
}
