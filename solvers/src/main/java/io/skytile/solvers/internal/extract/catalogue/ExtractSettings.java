package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.table.Column;
import io.skytile.solvers.internal.extract.detect.DetectionImage;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.detect.SettingChecks;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import io.skytile.solvers.internal.extract.measure.MeasurePlan;
import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.PhotometrySettings;
import io.skytile.solvers.internal.ops.background.MeshSettings;
import java.io.Serializable;
import java.util.List;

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
    double saturation,
    MapSettings maps,
    MeasureSettings measures,
    ColumnList columnList,
    List<CheckImage> checkImages)
    implements Serializable {
  public static final ExtractSettings DEFAULT =
      new ExtractSettings(
          MeshSettings.DEFAULT,
          DetectionSettings.DEFAULT,
          PhotometrySettings.DEFAULT,
          false,
          0,
          3,
          Double.NaN,
          MapSettings.NONE,
          MeasureSettings.DEFAULT,
          ColumnList.STANDARD,
          List.of());

  public ExtractSettings {
    SettingChecks.within("The number of refinements", refinements, 0, 100);
    SettingChecks.positive("The mask scale", maskScale);
    checkImages = List.copyOf(checkImages);
    columnList.requireFits(1 + measures.furtherRadii().size(), measures.fluxFractions().size());
    if (columnList.needs(ExtraMeasurement.IMAGE_FLAGS) && maps.flags() == null) {
      throw new IllegalArgumentException("IMAFLAGS_ISO needs --flag-image or FLAG_IMAGE");
    }
    if (columnList.has("CLASS_STAR") && measures.stars().network() == null) {
      throw new IllegalArgumentException(
          "CLASS_STAR needs -STARNNW_NAME FILE.nnw and -SEEING_FWHM ARCSEC");
    }
    if (columnList.fitsPsf() && maps.psf() == null) {
      throw new IllegalArgumentException("The columns of a PSF's fit need -PSF_NAME FILE.psf");
    }
  }

  /** Takes the characters of the longest file name. */
  public List<Column> columns(int fileNameSize) {
    return columnList.columns(fileNameSize);
  }

  public ExtractSettings withColumns(ColumnList others) {
    return new ExtractSettings(
        mesh,
        detection,
        photometry,
        localNoise,
        refinements,
        maskScale,
        saturation,
        maps,
        measures,
        others,
        checkImages);
  }

  /** Whether a file is named as a frame's companion or check image, and so is no frame itself. */
  public boolean isCompanion(String file) {
    return maps.names().stream().anyMatch(name -> name.matches(file))
        || checkImages.stream()
            .filter(check -> check.name().contains(CompanionName.NAME))
            .filter(check -> !check.name().matches(".*/\\{name}\\.\\w+"))
            .anyMatch(check -> new CompanionName(check.name(), "").matches(file));
  }

  /** Whether detection must keep the coordinates of each object's pixels. */
  public boolean needsSegments() {
    return measurePlan().needsSegments()
        || checkImages.stream().anyMatch(check -> check.kind().needsSegments());
  }

  /** These settings as they hold for the image on which objects are detected. */
  public ExtractSettings forDetection() {
    DetectionImage image = maps.detection();
    if (image == null) {
      return this;
    }
    return new ExtractSettings(
        new MeshSettings(mesh.cell(), mesh.filter(), mesh.filterThreshold(), image.fixedSky()),
        detection,
        photometry,
        image.localNoise(),
        refinements,
        maskScale,
        saturation,
        new MapSettings(
            image.weights(),
            maps.mask(),
            maps.flags(),
            maps.flagRule(),
            maps.weightGain(),
            maps.psf(),
            image),
        measures,
        columnList,
        checkImages);
  }

  public MeasurePlan measurePlan() {

    return new MeasurePlan(
        photometry,
        measures,
        maps,
        detection.likeSextractor(),
        detection.absolute() ? Double.NaN : detection.threshold() * measures.analysisRatio(),
        columnList.extras(),
        columnList.circles(),
        columnList.vignetShape());
  }
}
