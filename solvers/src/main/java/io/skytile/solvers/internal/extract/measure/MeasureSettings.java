package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.SettingChecks;
import java.io.Serializable;
import java.util.List;

/**
 * The settings of the measurements that run only when a column asks for them.
 *
 * @param furtherRadii of the circles after the first, in pixels
 * @param fluxFractions the shares of FLUX_AUTO whose radii are FLUX_RADIUS
 * @param analysisRatio the threshold of ISOAREA_IMAGE and FWHM_IMAGE, in detection thresholds
 * @param pixelScale in arcseconds, for surface brightness; 0 takes it from the WCS
 * @param localSky the thickness of the frame in which each object's sky is estimated again, or 0
 */
public record MeasureSettings(
    List<Double> furtherRadii,
    List<Double> fluxFractions,
    double zeroPoint,
    Masking masking,
    double analysisRatio,
    double pixelScale,
    HeaderKeys keys,
    AdaptiveApertures adaptive,
    int localSky,
    StarSettings stars)
    implements Serializable {
  public static final MeasureSettings DEFAULT =
      new MeasureSettings(
          List.of(),
          List.of(0.5),
          0,
          Masking.NONE,
          1,
          0,
          HeaderKeys.DEFAULT,
          AdaptiveApertures.DEFAULT,
          0,
          StarSettings.NONE);

  /** What becomes of other objects' pixels when one is measured. */
  public enum Masking {
    NONE,
    /** They count as 0. */
    BLANK,
    /** They take the value of the pixel opposite the centre. */
    CORRECT
  }

  /**
   * The cards whose values take the place of settings; an empty key stands for none.
   *
   * @param otherSaturation the level of an image without that card
   */
  public record HeaderKeys(String gain, String saturation, double otherSaturation)
      implements Serializable {
    public static final HeaderKeys DEFAULT = new HeaderKeys("", "SATURATE", 50_000);
  }

  public MeasureSettings {
    furtherRadii = List.copyOf(furtherRadii);
    fluxFractions = List.copyOf(fluxFractions);
    for (double radius : furtherRadii) {
      SettingChecks.positive("The aperture's radius", radius);
    }
    for (double fraction : fluxFractions) {
      SettingChecks.positive("A flux fraction", fraction);
      SettingChecks.within("A flux fraction", fraction, 0, 1);
    }
    SettingChecks.within("The zero point", zeroPoint, -1000, 1000);
    SettingChecks.positive("The analysis threshold", analysisRatio);
    SettingChecks.notNegative("The pixel scale", pixelScale);
  }
}
