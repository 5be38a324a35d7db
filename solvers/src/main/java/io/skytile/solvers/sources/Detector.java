package io.skytile.solvers.sources;

import io.skytile.solvers.internal.extract.Extraction;
import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.FilterKernel;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.SettingChecks;
import io.skytile.tiling.Raster;
import java.io.Serializable;
import java.util.List;

/**
 * Finds, deblends and cleans the objects of a sky-subtracted raster. Immutable and thread-safe.
 *
 * <pre>{@code
 * Background sky = Background.estimate(image);
 * List<Source> sources =
 *     Detector.standard().withThreshold(3).extract(sky.subtractFrom(image), sky.globalRms());
 * }</pre>
 */
public final class Detector implements Serializable {
  private static final long serialVersionUID = 1;

  private final DetectionSettings settings;

  private Detector(DetectionSettings settings) {
    this.settings = settings;
  }

  /** The defaults of the {@code extract} command. */
  public static Detector standard() {
    return new Detector(DetectionSettings.DEFAULT);
  }

  /** Sets the threshold, in units of the noise. */
  public Detector withThreshold(double sigmas) {
    return withDetection(sigmas, settings.minArea(), settings.kernel());
  }

  public Detector withMinArea(int pixels) {
    return withDetection(settings.threshold(), pixels, settings.kernel());
  }

  /** Sets the filter by its rows, which are normalised; {@code {{1}}} turns filtering off. */
  public Detector withKernel(double[][] rows) {
    return withDetection(settings.threshold(), settings.minArea(), FilterKernel.normalised(rows));
  }

  /** Sets the number of levels, of which 1 turns deblending off, and a branch's least share. */
  public Detector withDeblending(int levels, double contrast) {
    return withSplitting(levels, contrast, settings.cleanBeta());
  }

  /** Sets SExtractor's CLEAN_PARAM; 0 turns cleaning off. */
  public Detector withCleaning(double beta) {
    return withSplitting(settings.deblendLevels(), settings.deblendContrast(), beta);
  }

  /** The objects of a raster whose pixels all have the same noise. */
  public List<Source> extract(Raster subtracted, double rms) {
    SettingChecks.positive("The noise", rms);
    return extract(subtracted, Residuals.of(subtracted, rms));
  }

  /** The objects of a raster with a map of its noise, found by a matched filter. */
  public List<Source> extract(Raster subtracted, Raster rmsMap) {
    return extract(subtracted, Residuals.of(subtracted, rmsMap));
  }

  private List<Source> extract(Raster subtracted, Residuals residuals) {
    return InMemory.run(() -> Extraction.detect(residuals, settings)).stream()
        .map(object -> new Source(object, subtracted.window()))
        .toList();
  }

  private Detector withDetection(double threshold, int minArea, FilterKernel kernel) {
    return new Detector(
        new DetectionSettings(
            threshold,
            settings.absolute(),
            minArea,
            kernel,
            settings.matched(),
            settings.deblendLevels(),
            settings.deblendContrast(),
            settings.cleanBeta(),
            false));
  }

  private Detector withSplitting(int levels, double contrast, double beta) {
    return new Detector(
        new DetectionSettings(
            settings.threshold(),
            settings.absolute(),
            settings.minArea(),
            settings.kernel(),
            settings.matched(),
            levels,
            contrast,
            beta,
            false));
  }
}
