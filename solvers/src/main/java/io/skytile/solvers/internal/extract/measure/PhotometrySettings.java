package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.SettingChecks;
import java.io.Serializable;

/**
 * How objects are measured.
 *
 * @param apertureRadius of the circle, in pixels
 * @param subpixels samples along each axis of a pixel on the circle's edge; 0 for exact overlap
 * @param kronReach how far the first moment is taken, in units of the object's axes
 * @param gain electrons for each unit of flux; 0 leaves photon noise out
 */
public record PhotometrySettings(
    double apertureRadius,
    int subpixels,
    double kronReach,
    double kronFactor,
    double kronMinimum,
    double gain)
    implements Serializable {
  public static final PhotometrySettings DEFAULT = new PhotometrySettings(5, 5, 6, 2.5, 3.5, 0);

  public PhotometrySettings {
    SettingChecks.positive("The aperture's radius", apertureRadius);
    SettingChecks.subpixels(subpixels);
    SettingChecks.positive("The Kron reach", kronReach);
    SettingChecks.positive("The Kron factor", kronFactor);
    SettingChecks.notNegative("The least Kron radius", kronMinimum);
    SettingChecks.gain(gain);
  }
}
