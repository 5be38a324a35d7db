package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.background.MeshSettings;
import java.io.Serializable;

/**
 * Everything that a catalogue depends on.
 *
 * @param localNoise whether the noise is the background's rms map rather than one value
 * @param refinements how often to repeat background and detection with the sources masked
 * @param maskScale the size of those masks, in units of each source's axes
 * @param saturation the level at which pixels saturate; NaN takes it from each header
 */
public record ExtractSettings(
    MeshSettings mesh,
    DetectionSettings detection,
    PhotometrySettings photometry,
    boolean localNoise,
    int refinements,
    double maskScale,
    double saturation)
    implements Serializable {
  public static final ExtractSettings DEFAULT =
      new ExtractSettings(
          MeshSettings.DEFAULT,
          DetectionSettings.DEFAULT,
          PhotometrySettings.DEFAULT,
          false,
          0,
          3,
          Double.NaN);

  public ExtractSettings {
    Require.within("The number of refinements", refinements, 0, 100);
    Require.positive("The mask scale", maskScale);
  }
}
