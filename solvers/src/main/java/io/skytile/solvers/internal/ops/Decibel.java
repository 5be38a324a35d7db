package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Mismatches;
import java.util.List;

/** Samples in decibels, which must be turned into powers before they are averaged. */
public final class Decibel {
  private static final double PER_NEPER = 10 / Math.log(10);

  private Decibel() {}

  public static void toPowers(float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = (float) StrictMath.exp(values[i] / PER_NEPER);
    }
  }

  /** A power that is not positive has no level, and becomes missing. */
  public static void fromPowers(float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = values[i] > 0 ? (float) (PER_NEPER * StrictMath.log(values[i])) : Float.NaN;
    }
  }

  /** For an operation that averages the samples as they are: a warning if their unit is dB. */
  public static List<String> warning(List<ImageInfo> images) {
    return images.stream()
        .filter(
            image ->
                Mismatches.spelling(Mismatches.unit(image, 0)).matches(".*\\bdb[mwz]?\\b.*|.*_db"))
        .limit(1)
        .map(
            image ->
                image.file() + ": its unit is dB, but its samples are taken for powers. Add --db.")
        .toList();
  }
}
