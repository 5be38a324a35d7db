package io.skytile.solvers.internal.extract.detect;

/** Checks of settings, worded for users. */
public final class SettingChecks {
  private static final int MAX_SUBPIXELS = 100;

  private SettingChecks() {}

  public static void positive(String what, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(what + " must be positive: " + text(value));
    }
  }

  public static void notNegative(String what, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(what + " must not be negative: " + text(value));
    }
  }

  public static void subpixels(int subpixels) {
    within("The number of subpixels", subpixels, 0, MAX_SUBPIXELS);
  }

  public static void gain(double gain) {
    if (gain != 0) {
      positive("The gain", gain);
    }
  }

  public static void oneBand(int bands) {
    if (bands != 1) {
      throw new IllegalArgumentException("The raster must have one band, not " + bands);
    }
  }

  public static void within(String what, double value, int least, int most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          what + " must be from " + least + " to " + most + ": " + text(value));
    }
  }

  private static String text(double value) {
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }
}
