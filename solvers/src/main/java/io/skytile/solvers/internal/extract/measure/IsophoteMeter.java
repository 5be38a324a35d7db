package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.Segment;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.tiling.Window;
import java.io.IOException;

/** Reads an object's segment again, for the figures that only some catalogues want. */
final class IsophoteMeter {
  /** The core, to which a Gaussian is fitted, reaches down to this share of the peak. */
  private static final double CORE_LEVEL = 0.2;

  /** In units of A times B. A noisy core may be flat; SExtractor's widths end here too. */
  private static final double WIDEST_VARIANCE = 6.5;

  private static final double PIXEL_VARIANCE = 1.0 / 12;
  private static final double FWHM_PER_SIGMA = Math.sqrt(8 * StrictMath.log(2));

  private final Window image;
  private final PhotonNoise photons;
  private final Stamp stamp;

  /** Of the detection image, whose noise moves the barycentre. It may be the same stamp. */
  private final Stamp detected;

  /** SExtractor takes the barycentre's error from this noise, even with a map. Else NaN. */
  private final float usualRms;

  private final double[] levels;
  private long[] levelAreas = new long[0];
  private long area;
  private long pixels;
  private double skyVariance;
  private double variance;
  private double errorXx;
  private double errorYy;
  private double errorXy;
  private int badPixels;
  private int besideBad;
  private LineFit core = new LineFit();

  IsophoteMeter(Residuals residuals, Residuals detection, PhotonNoise photons, MeasurePlan plan) {
    this.usualRms = plan.likeSextractor() ? detection.rms() : Float.NaN;
    this.image = residuals.bounds();
    this.photons = photons;
    this.stamp = new Stamp(residuals);
    this.detected = detection == residuals ? stamp : new Stamp(detection);
    this.levels = new double[plan.needs(ExtraMeasurement.ISO_LEVELS) ? Isophote.LEVELS : 0];
  }

  /** Takes the shape with the measured image's light. */
  Isophote measure(Segment segment, Shape shape, Levels limits) throws IOException {
    area = 0;
    pixels = 0;
    skyVariance = 0;
    variance = 0;
    errorXx = 0;
    errorYy = 0;
    errorXy = 0;
    badPixels = 0;
    besideBad = 0;
    core = new LineFit();
    levelAreas = new long[levels.length];
    double lowest = limits.localThreshold();
    for (int i = 0; i < levels.length; i++) {
      double range = Math.max(1, shape.peak() / lowest);
      levels[i] = lowest * StrictMath.pow(range, (double) i / levels.length);
    }
    add(segment, shape, limits);
    Moments error = error(shape);
    double fwhm = fwhm(shape);
    long[] ownAreas = levelAreas.clone();
    for (Segment absorbed : segment.absorbed()) {
      add(absorbed, shape, limits);
    }
    return new Isophote(
        segment.wholeBox(), area, Math.sqrt(variance), error, fwhm, badPixels, besideBad, ownAreas);
  }

  private void add(Segment segment, Shape shape, Levels limits) throws IOException {
    Window around = segment.box().grow(1, 1, image);
    for (int run = 0; run < segment.size(); run++) {
      int y = segment.y(run);
      Window own = Window.between(segment.left(run), y, segment.right(run), y + 1);
      Window touched = own.grow(1, 1, image);
      Window loaded = around.area() <= Stamp.MAX_PIXELS ? around : touched;
      stamp.cover(loaded);
      detected.cover(loaded);
      addRun(own, shape, limits);
      countBesideBad(own, touched);
    }
  }

  private void countBesideBad(Window run, Window touched) {
    int counted = run.x();
    for (int x = touched.x(); x < touched.right(); x++) {
      for (int y = touched.y(); y < touched.bottom(); y++) {
        if (Float.isNaN(detected.values[detected.rowOffset(y) + x])) {
          int end = Math.min(run.right(), x + 2);
          besideBad += end - Math.max(counted, x - 1);
          counted = end;
        }
      }
    }
  }

  private void addRun(Window run, Shape shape, Levels limits) {
    double threshold = limits.threshold();
    double coreLevel = Math.max(limits.localThreshold(), CORE_LEVEL * shape.peak());
    double dy = run.y() - shape.conic().y();
    int row = stamp.rowOffset(run.y());
    int detectedRow = detected.rowOffset(run.y());
    for (int x = run.x(); x < run.right(); x++) {
      double value = stamp.values[row + x];
      double rms = stamp.rms(row + x);
      if (Double.isNaN(value) || Double.isInfinite(rms)) {
        badPixels++;
        continue;
      }
      double dx = x - shape.conic().x();
      pixels++;
      area += value > threshold ? 1 : 0;
      for (int level = 0; level < levels.length && value > levels[level]; level++) {
        levelAreas[level]++;
      }
      skyVariance += rms * rms;
      variance += photons.variance(value, rms);
      double shake = Float.isNaN(usualRms) ? detected.rms(detectedRow + x) : usualRms;
      shake = Double.isInfinite(shake) ? 0 : shake;
      errorXx += shake * shake * dx * dx;
      errorYy += shake * shake * dy * dy;
      errorXy += shake * shake * dx * dy;
      if (value > coreLevel) {
        // The noise of a logarithm goes as one over the value.
        core.add(dx * dx + dy * dy, StrictMath.log(value), value * value);
      }
    }
  }

  /** The photons' part is a sum over the filtered pixels, which the shape's moments hold. */
  private Moments error(Shape shape) {
    double flux = shape.filteredFlux();
    Moments error = new Moments(errorXx, errorYy, errorXy).times(1 / (flux * flux));
    double gain = Float.isNaN(usualRms) ? photons.gainAt(skyVariance / pixels) : photons.gain();
    if (gain > 0) {
      error = error.plus(Moments.of(shape.conic()).times(1 / (gain * flux)));
    }
    // Within a single row or column, the centre is still no surer than a pixel's size allows.
    double least = PIXEL_VARIANCE * variance / (flux * flux);
    return error.determinant() < least * least ? error.plus(new Moments(least, least, 0)) : error;
  }

  /** 0 where the core has too few pixels. */
  private double fwhm(Shape shape) {
    double slope = core.slope();
    if (Double.isNaN(slope)) {
      return 0;
    }
    double widest = WIDEST_VARIANCE * shape.a() * shape.b();
    double blurred = slope < 0 ? Math.min(widest, -1 / (2 * slope)) : widest;
    return FWHM_PER_SIGMA * Math.sqrt(Math.max(blurred / 4, blurred - PIXEL_VARIANCE));
  }

  /** A straight line by weighted least squares. */
  private static final class LineFit {
    private double weights;
    private double sumX;
    private double sumY;
    private double sumXx;
    private double sumXy;

    void add(double x, double y, double weight) {
      weights += weight;
      sumX += weight * x;
      sumY += weight * y;
      sumXx += weight * x * x;
      sumXy += weight * x * y;
    }

    /** NaN if all points have one x, to rounding. */
    double slope() {
      double spread = weights * sumXx - sumX * sumX;
      return spread > 1e-12 * weights * sumXx
          ? (weights * sumXy - sumX * sumY) / spread
          : Double.NaN;
    }
  }
}
