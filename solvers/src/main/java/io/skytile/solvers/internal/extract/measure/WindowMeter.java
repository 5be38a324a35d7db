package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;

/** Moves a Gaussian window onto an object, and measures the object through it. */
final class WindowMeter {
  private static final int MAX_STEPS = 16;
  private static final double LEAST_OFFSET = 1e-4;
  private static final double REACH_SIGMAS = 4;
  private static final double FWHM_PER_SIGMA = 2.35;
  private static final int SUBPIXELS = 11;
  private static final double PIXEL_VARIANCE = 1.0 / 12;

  private final Residuals residuals;
  private final Stamp stamp;
  private final PhotonNoise photons;
  private double[] alongX = new double[0];

  /** For each pixel of a row, how many more of its samples lie inside than of the one before. */
  private int[] sampleSteps = new int[0];

  private Sums light = new Sums();
  private Sums noise = new Sums();

  /** Sums of weights, and of their products with the offsets from the window's centre. */
  private static final class Sums {
    double total;
    double x;
    double y;
    double xx;
    double yy;
    double xy;

    void add(double weight, double dx, double dy) {
      total += weight;
      x += weight * dx;
      y += weight * dy;
      xx += weight * dx * dx;
      yy += weight * dy * dy;
      xy += weight * dx * dy;
    }

    void add(Sums other, double factor) {
      total += factor * other.total;
      x += factor * other.x;
      y += factor * other.y;
      xx += factor * other.xx;
      yy += factor * other.yy;
      xy += factor * other.xy;
    }
  }

  WindowMeter(Residuals residuals, Stamp stamp, PhotonNoise photons) {
    this.residuals = residuals;
    this.stamp = stamp;
    this.photons = photons;
  }

  /** Where the window finds no light, the isophotal centre and shape stand in, with a flag. */
  WindowedShape measure(Shape shape, double halfLightRadius, Moments isophotalError)
      throws IOException {
    double sigma = Math.max(2 * halfLightRadius, 1) / FWHM_PER_SIGMA;
    double x = shape.conic().x();
    double y = shape.conic().y();
    int steps = 0;
    boolean moving = true;
    while (moving && steps < MAX_STEPS) {
      steps++;
      sum(Conic.unitCircle(x, y), sigma);
      if (!(light.total > 0)) {
        return fallBack(shape, isophotalError, steps, WindowedShape.NEGATIVE_FLUX);
      }
      double dx = light.x / light.total;
      double dy = light.y / light.total;
      x += 2 * dx;
      y += 2 * dy;
      moving = dx * dx + dy * dy >= LEAST_OFFSET * LEAST_OFFSET;
    }
    double meanX = light.x / light.total;
    double meanY = light.y / light.total;
    Moments moments =
        new Moments(
            light.xx / light.total - meanX * meanX,
            light.yy / light.total - meanY * meanY,
            light.xy / light.total - meanX * meanY);
    int flags = moments.xx() < 0 || moments.yy() < 0 ? WindowedShape.NEGATIVE_MOMENT : 0;
    flags |= moments.determinant() < 0 ? WindowedShape.SINGULAR : 0;
    if (flags != 0) {
      return fallBack(shape, isophotalError, steps, flags);
    }
    double pixelSize = PIXEL_VARIANCE * noise.total;
    Moments error =
        new Moments(noise.xx + pixelSize, noise.yy + pixelSize, noise.xy)
            .times(4 / (light.total * light.total));
    return new WindowedShape(x, y, moments, error, light.total, Math.sqrt(noise.total), steps, 0);
  }

  private WindowedShape fallBack(Shape shape, Moments error, int steps, int flags) {
    Conic conic = shape.conic();
    return new WindowedShape(
        conic.x(),
        conic.y(),
        Moments.of(conic),
        error,
        light.total,
        Math.sqrt(noise.total),
        steps,
        flags);
  }

  /** Masked pixels take the mean of the others in the circle. */
  private void sum(Conic centre, double sigma) throws IOException {
    light = new Sums();
    noise = new Sums();
    Sums masked = new Sums();
    double flux = 0;
    double area = 0;
    double radius = REACH_SIGMAS * sigma;
    Window box = centre.box(radius, residuals.bounds());
    int top = box == null ? 0 : box.y();
    while (box != null && top < box.bottom()) {
      Window strip = stamp.load(centre, radius, box, top);
      prepareColumns(strip, centre, sigma);
      for (int y = strip.y(); y < strip.bottom(); y++) {
        double dy = y - centre.y();
        double alongY = gaussian(dy, sigma);
        countSamples(strip, centre.x(), dy, radius);
        int row = stamp.rowOffset(y) + strip.x();
        int samples = 0;
        for (int i = 0; i < strip.width(); i++) {
          samples += sampleSteps[i];
          if (samples == 0) {
            continue;
          }
          double share = samples * (1.0 / (SUBPIXELS * SUBPIXELS));
          double weight = share * alongX[i] * alongY;
          double dx = strip.x() + i - centre.x();
          double value = stamp.values[row + i];
          double rms = stamp.rms(row + i);
          if (Double.isNaN(value) || Double.isInfinite(rms)) {
            masked.add(weight, dx, dy);
          } else {
            flux += share * value;
            area += share;
            light.add(weight * value, dx, dy);
            noise.add(weight * weight * photons.variance(value, rms), dx, dy);
          }
        }
      }
      top = strip.bottom();
    }
    light.add(masked, area > 0 ? flux / area : 0);
  }

  private void prepareColumns(Window strip, Conic centre, double sigma) {
    if (alongX.length < strip.width()) {
      alongX = new double[2 * strip.width()];
      sampleSteps = new int[alongX.length + 2];
    }
    for (int i = 0; i < strip.width(); i++) {
      alongX[i] = gaussian(strip.x() + i - centre.x(), sigma);
    }
  }

  private static double gaussian(double offset, double sigma) {
    return StrictMath.exp(-offset * offset / (2 * sigma * sigma));
  }

  /** Each line of samples meets the circle in one chord. */
  private void countSamples(Window strip, double centreX, double dy, double radius) {
    Arrays.fill(sampleSteps, 0, strip.width() + 2, 0);
    double middle = centreX - (strip.x() - 0.5);
    for (int line = 0; line < SUBPIXELS; line++) {
      double sampleY = dy + (line - SUBPIXELS / 2) * (1.0 / SUBPIXELS);
      double half = Math.sqrt(radius * radius - sampleY * sampleY);
      int from = Math.max(0, (int) Math.floor((middle - half) * SUBPIXELS + 0.5));
      int to =
          Math.min(strip.width() * SUBPIXELS, (int) Math.ceil((middle + half) * SUBPIXELS - 0.5));
      if (half > 0 && from < to) {
        sampleSteps[from / SUBPIXELS] += SUBPIXELS - from % SUBPIXELS;
        sampleSteps[from / SUBPIXELS + 1] += from % SUBPIXELS;
        sampleSteps[to / SUBPIXELS] -= SUBPIXELS - to % SUBPIXELS;
        sampleSteps[to / SUBPIXELS + 1] -= to % SUBPIXELS;
      }
    }
  }
}
