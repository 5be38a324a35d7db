package io.skytile.solvers.internal.ops.align;

import io.skytile.solvers.internal.extract.detect.SettingChecks;
import java.io.Serializable;

/**
 * How frames are aligned.
 *
 * @param order of the polynomial; 1 is a linear solution
 * @param maxResidual the rms in pixels above which a solution is refused
 * @param threshold of detection, in units of the sky's noise
 */
public record AlignSettings(int order, double maxResidual, double threshold)
    implements Serializable {
  public static final AlignSettings DEFAULT = new AlignSettings(1, 2, 2);

  private static final int MAX_ORDER = 5;

  public AlignSettings {
    SettingChecks.within("The order of the distortion", order, 1, MAX_ORDER);
    SettingChecks.positive("The largest residual", maxResidual);
    SettingChecks.positive("The threshold", threshold);
  }
}
