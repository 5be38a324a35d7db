package io.skytile.solvers.internal.ops.calibrate;

import java.util.Locale;

/** What a raw frame was taken for. */
public enum FrameKind {
  BIAS,
  DARK,
  FLAT,
  SCIENCE;

  /** From a header's words, such as "Dark Frame". A dark that was taken for flats is a dark. */
  static FrameKind of(String words) {
    String lower = words.toLowerCase(Locale.ROOT);
    if (lower.contains("bias") || lower.contains("zero")) {
      return BIAS;
    }
    return lower.contains("dark") ? DARK : lower.contains("flat") ? FLAT : SCIENCE;
  }

  /** As messages and file names have it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
