package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.MapSettings;
import java.util.List;
import java.util.Set;

/**
 * What to measure of each object, and how: the settings, and what the columns ask for.
 *
 * @param analysisSigmas the analysis threshold in units of the noise; NaN if it is absolute
 * @param circles how many circles the columns show
 * @param vignetShape VIGNET's width and height, or empty
 */
public record MeasurePlan(
    PhotometrySettings photometry,
    MeasureSettings measures,
    MapSettings maps,
    boolean likeSextractor,
    double analysisSigmas,
    Set<ExtraMeasurement> extras,
    int circles,
    List<Integer> vignetShape) {
  boolean needs(ExtraMeasurement extra) {
    return extras.contains(extra);
  }

  boolean hasLocalSky() {
    return measures.localSky() > 0;
  }

  boolean needsIsophote() {
    return needs(ExtraMeasurement.ISOPHOTE)
        || needs(ExtraMeasurement.ISO_LEVELS)
        || needs(ExtraMeasurement.WINDOW);
  }

  /** Whether measuring needs the coordinates of each object's pixels. */
  public boolean needsSegments() {
    return masksNeighbours()
        || needsIsophote()
        || needs(ExtraMeasurement.PSF)
        || hasLocalSky()
        || maps.detection() != null;
  }

  /** Whether any column takes more than the standard measurements. */
  boolean needsDetails() {
    return extras.size() > (needs(ExtraMeasurement.WCS) ? 1 : 0);
  }

  /** A VIGNET is for PSFEx, and hides the neighbours unless a configuration says MASK_TYPE NONE. */
  public boolean masksNeighbours() {
    return measures.masking() != MeasureSettings.Masking.NONE
        || (needs(ExtraMeasurement.VIGNET) && !likeSextractor);
  }
}
