package io.skytile.solvers.internal.extract.detect;

import java.io.Serializable;

/**
 * How objects are found, split and cleaned.
 *
 * @param threshold in units of the noise, or of the pixels if {@code absolute}
 * @param matched with a noise map, whether the filter weighs each pixel by its noise
 * @param deblendLevels 1 turns deblending off
 * @param cleanBeta the steepness of the wings that cleaning assumes; 0 turns cleaning off
 * @param likeSextractor whether to follow SExtractor where it differs from SEP: the noise map is
 *     filtered too, and cleaning gives its victims' flux to the survivors
 */
public record DetectionSettings(
    double threshold,
    boolean absolute,
    int minArea,
    FilterKernel kernel,
    boolean matched,
    int deblendLevels,
    double deblendContrast,
    double cleanBeta,
    boolean likeSextractor)
    implements Serializable {
  public static final DetectionSettings DEFAULT =
      new DetectionSettings(1.5, false, 5, FilterKernel.DEFAULT, true, 32, 0.005, 1, false);

  private static final int MAX_LEVELS = 1024;

  public DetectionSettings {
    SettingChecks.positive("The threshold", threshold);
    SettingChecks.positive("The minimum area", minArea);
    SettingChecks.within("The number of deblending levels", deblendLevels, 1, MAX_LEVELS);
    SettingChecks.within("The deblending contrast", deblendContrast, 0, 1);
    SettingChecks.within("The cleaning parameter", cleanBeta, 0, 10);
  }
}
