package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Detection;
import io.skytile.solvers.internal.extract.detect.Flags;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.SegmentMap;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Measures objects in a circle and in their Kron ellipses, and completes their flags. */
public final class Photometer {
  /** The masked share of an aperture from which SExtractor calls a flux biased. */
  private static final double BIASED_SHARE = 0.1;

  /** Of the 5x5 pixels around a peak, the corner of a flat top holds this many. */
  private static final int FLAT_TOP_PIXELS = 9;

  /** In thresholds. A fainter flat top is only coarse quantisation. */
  private static final double FLAT_TOP_HEIGHT = 100;

  private final Residuals residuals;
  private final PhotometrySettings settings;
  private final boolean likeSextractor;
  private final boolean showsCircle;
  private final List<Double> furtherRadii;
  private final double saturation;
  private final PhotonNoise photons;
  private final double analysisRatio;
  private final double analysisSigmas;
  private final ObjectView measured;

  /** Where apertures get their sizes: on the detection image, and without the local sky. */
  private final ObjectView detected;

  private final Apertures apertures;
  private final EllipseSizer sizer;
  private final @Nullable OwnLight ownLight;
  private final @Nullable LocalSky localSky;
  private final @Nullable ExtraMeter examiner;

  /**
   * Takes the image to measure, then that on which the objects were found: the same, or another.
   */
  public Photometer(
      Residuals residuals,
      Residuals detection,
      MeasurePlan plan,
      Camera camera,
      SegmentMap segments,
      ImageFlags.@Nullable Source flagImage) {
    this.residuals = residuals;
    this.settings = plan.photometry();
    this.likeSextractor = plan.likeSextractor();
    int circles = plan.circles();
    this.showsCircle = circles > 0;
    this.furtherRadii = plan.measures().furtherRadii().subList(0, Math.max(0, circles - 1));
    this.saturation = camera.saturation();
    double usualRms = plan.maps().weightGain() && residuals.hasNoiseMap() ? residuals.rms() : 0;
    this.photons =
        new PhotonNoise(residuals.noiseHasPhotons() ? 0 : camera.gain(), usualRms * usualRms);
    this.analysisRatio = plan.measures().analysisRatio();
    this.analysisSigmas = plan.analysisSigmas();
    this.measured = new ObjectView(residuals, plan, segments);
    this.detected =
        detection == residuals && !plan.hasLocalSky()
            ? measured
            : new ObjectView(detection, plan, segments);
    this.apertures = measured.apertures;
    this.sizer = new EllipseSizer(plan, detected.apertures);
    this.ownLight = detection == residuals ? null : new OwnLight(residuals);
    this.localSky = plan.hasLocalSky() ? new LocalSky(measured, plan.measures().localSky()) : null;
    this.examiner =
        plan.needsDetails()
            ? new ExtraMeter(measured, detected, plan, photons, camera.psf(), flagImage)
            : null;
  }

  /**
   * Measures one object.
   *
   * @param number in its catalogue, by which the segments know it
   * @param parent the number of its blend
   */
  public Measurement measure(Detection object, int number, int parent) throws IOException {
    Shape shape = object.shape();
    Conic conic = shape.conic();
    measured.focus(shape, number);
    if (detected != measured) {
      detected.focus(shape, number);
    }
    double threshold = shape.threshold() * analysisRatio;
    if (ownLight != null) {
      shape = ownLight.measure(object);
      threshold = Double.isNaN(analysisSigmas) ? threshold : analysisSigmas * ownLight.leastRms();
    }
    float sky = 0;
    if (localSky != null) {
      sky = localSky.around(object.segment().wholeBox());
      measured.corrected.lowerBy(sky);
      shape =
          shape.withLight(
              shape.flux() - shape.area() * (double) sky,
              shape.peak() - sky,
              shape.peakX(),
              shape.peakY());
    }
    Levels levels = new Levels(threshold, sky);
    // The widest aperture comes first, so that the others find their pixels loaded.
    double kronRadius = sizer.kronRadius(shape);
    ApertureSum kron = sizer.sum(apertures, shape, kronRadius);
    // SExtractor judges crowding in the wider ellipse of the first moment.
    double crowdedRadius = likeSextractor ? settings.kronReach() : kronRadius;
    ApertureSum crowding =
        likeSextractor || measured.metNeighbours()
            ? new Apertures(detected.residuals, detected.hidden).sum(conic, crowdedRadius, 1)
            : kron;
    Conic centre = Conic.unitCircle(conic.x(), conic.y());
    ApertureSum circle = apertures.sum(centre, settings.apertureRadius(), settings.subpixels());

    int flags = object.flags();
    flags |= crowding.maskedArea() > BIASED_SHARE * crowding.area() ? Flags.BIASED : 0;
    flags |= isSaturated(shape) ? Flags.SATURATED : 0;
    flags |= shape.atEdge() ? Flags.AT_EDGE : 0;
    flags |= incompleteness(kron) | (showsCircle ? incompleteness(circle) : 0);
    if (likeSextractor && conic.isClipped(settings.kronReach(), residuals.bounds())) {
      flags |= Flags.APERTURE_INCOMPLETE;
    }
    ExtraValues details = null;
    if (examiner != null) {
      double[] fluxes = new double[furtherRadii.size()];
      double[] errors = new double[fluxes.length];
      for (int i = 0; i < fluxes.length; i++) {
        ApertureSum further = apertures.sum(centre, furtherRadii.get(i), settings.subpixels());
        fluxes[i] = further.correctedFlux();
        errors[i] = photons.error(further);
        flags |= incompleteness(further);
      }
      details = examiner.examine(object, shape, levels, kron.correctedFlux(), fluxes, errors);
    }
    return new Measurement(
        shape,
        parent,
        levels,
        circle.correctedFlux(),
        photons.error(circle),
        kronRadius,
        kron.correctedFlux(),
        photons.error(kron),
        flags,
        details);
  }

  private static int incompleteness(ApertureSum sum) {
    return sum.clipped() || sum.maskedArea() > 0 ? Flags.APERTURE_INCOMPLETE : 0;
  }

  /** A flat top counts too, since many headers give no level or a wrong one. */
  private boolean isSaturated(Shape shape) throws IOException {
    Window around = new Window(shape.peakX(), shape.peakY(), 1, 1).grow(2, 2, residuals.bounds());
    Raster raw = residuals.pixels().peek(around);
    float top = raw.get(shape.peakX(), shape.peakY());
    if (top >= saturation) {
      return true;
    }
    if (likeSextractor || shape.peak() < FLAT_TOP_HEIGHT * shape.threshold()) {
      return false;
    }
    int equal = 0;
    for (int y = around.y(); y < around.bottom(); y++) {
      for (int x = around.x(); x < around.right(); x++) {
        equal += raw.get(x, y) == top ? 1 : 0;
      }
    }
    return equal >= FLAT_TOP_PIXELS;
  }
}
