package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Detection;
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

  private final Residuals residuals;
  private final PhotonNoise photons;
  private final double analysisRatio;
  private final Stamp stamp;
  private long area;
  private long pixels;
  private double skyVariance;
  private double variance;
  private double errorXx;
  private double errorYy;
  private double errorXy;
  private int badPixelFlags;
  private LineFit core = new LineFit();

  IsophoteMeter(Residuals residuals, PhotonNoise photons, double analysisRatio) {
    this.residuals = residuals;
    this.photons = photons;
    this.analysisRatio = analysisRatio;
    this.stamp = new Stamp(residuals);
  }

  Isophote measure(Detection object) throws IOException {
    Shape shape = object.shape();
    area = 0;
    pixels = 0;
    skyVariance = 0;
    variance = 0;
    errorXx = 0;
    errorYy = 0;
    errorXy = 0;
    badPixelFlags = 0;
    core = new LineFit();
    add(object.segment(), shape);
    Moments error = error(shape);
    double fwhm = fwhm(shape);
    Window box = object.segment().box();
    for (Segment absorbed : object.segment().absorbed()) {
      add(absorbed, shape);
      box =
          Window.between(
              Math.min(box.x(), absorbed.box().x()),
              Math.min(box.y(), absorbed.box().y()),
              Math.max(box.right(), absorbed.box().right()),
              Math.max(box.bottom(), absorbed.box().bottom()));
    }
    return new Isophote(box, area, Math.sqrt(variance), error, fwhm, badPixelFlags);
  }

  private void add(Segment segment, Shape shape) throws IOException {
    Window image = residuals.bounds();
    Window around = segment.box().grow(1, 1, image);
    for (int run = 0; run < segment.size(); run++) {
      int y = segment.y(run);
      Window own = Window.between(segment.left(run), y, segment.right(run), y + 1);
      Window touched = own.grow(1, 1, image);
      stamp.cover(around.area() <= Stamp.MAX_PIXELS ? around : touched);
      addRun(own, shape);
      for (int row = touched.y(); row < touched.bottom(); row++) {
        for (int x = touched.x(); x < touched.right(); x++) {
          if (Float.isNaN(stamp.values[stamp.rowOffset(row) + x])) {
            badPixelFlags |= own.contains(x, row) ? 1 : 2;
          }
        }
      }
    }
  }

  private void addRun(Window run, Shape shape) {
    double threshold = shape.threshold() * analysisRatio;
    double coreLevel = Math.max(threshold, CORE_LEVEL * shape.peak());
    double dy = run.y() - shape.conic().y();
    int row = stamp.rowOffset(run.y());
    for (int x = run.x(); x < run.right(); x++) {
      double value = stamp.values[row + x];
      double rms = stamp.rms(row + x);
      if (Double.isNaN(value) || Double.isInfinite(rms)) {
        continue;
      }
      double dx = x - shape.conic().x();
      pixels++;
      area += value > threshold ? 1 : 0;
      skyVariance += rms * rms;
      variance += photons.variance(value, rms);
      errorXx += rms * rms * dx * dx;
      errorYy += rms * rms * dy * dy;
      errorXy += rms * rms * dx * dy;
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
    double gain = photons.gainAt(skyVariance / pixels);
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
