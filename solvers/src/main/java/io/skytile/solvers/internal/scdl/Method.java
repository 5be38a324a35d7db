package io.skytile.solvers.internal.scdl;

import java.util.Locale;

/** The variants of the training. */
public enum Method {
  /** With the atom update and multiplier steps mended, on what an affine map leaves over. */
  CORRECTED,
  /** As the authors' reference program has it. */
  PUBLISHED;

  /** As the command line and the model file write it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
