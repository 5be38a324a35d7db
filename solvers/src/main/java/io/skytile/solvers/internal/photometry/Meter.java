package io.skytile.solvers.internal.photometry;

import io.skytile.solvers.internal.extract.detect.Flags;
import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.solvers.internal.photometry.ApertureSettings.Annulus;
import io.skytile.tiling.Window;
import org.jspecify.annotations.Nullable;

/** Measures one position after another on one frame. Not thread-safe. */
final class Meter {
  /** Beside SExtractor's flags: over half of the annulus is masked or off the frame. */
  static final int POOR_ANNULUS = 32;

  private final FrameNoise noise;
  private final Circle[] apertures;
  private final @Nullable Ring ring;

  Meter(ApertureSettings settings, FrameNoise noise, double saturation) {
    this.noise = noise;
    this.apertures =
        settings.radii().stream()
            .map(radius -> new Circle(radius, saturation))
            .toArray(Circle[]::new);
    Annulus annulus = settings.annulus();
    this.ring = annulus == null ? null : new Ring(annulus);
  }

  /** The fluxes, their errors, the annulus's level if there is one, and the flags. */
  static int valuesOf(ApertureSettings settings) {
    return 2 * settings.radii().size() + (settings.annulus() == null ? 1 : 2);
  }

  /** Writes {@link #valuesOf} values from {@code at} on. */
  void measure(Patch patch, double x, double y, double[] out, int at) {
    int flags = 0;
    int end = at + 2 * apertures.length;
    double level = 0;
    double levelVariance = 0;
    if (ring != null) {
      flags = ring.measure(patch, x, y);
      level = ring.level;
      levelVariance = ring.variance;
      out[end++] = level;
    }
    for (int i = 0; i < apertures.length; i++) {
      Circle circle = apertures[i];
      circle.sum(patch, x, y);
      double area = circle.area > 0 ? circle.area : Double.NaN;
      double aboveSky = circle.flux - area * (ring == null ? noise.sky() : level);
      double variance = circle.variance + area * noise.variance() + noise.ofPhotons(aboveSky);
      out[at + i] = circle.flux - area * level;
      out[at + apertures.length + i] = Math.sqrt(variance + area * area * levelVariance);
      flags |= circle.saturated ? Flags.SATURATED : 0;
      flags |= circle.cut ? Flags.AT_EDGE : 0;
      flags |= circle.masked ? Flags.APERTURE_INCOMPLETE : 0;
    }
    out[end] = flags;
  }

  /** The sky around a position, and the variance of that estimate. Both are NaN without pixels. */
  private final class Ring {
    private static final double LEAST_AREA = 1e-6;

    private final Annulus annulus;
    private final Circle inner;
    private final Circle outer;
    private final float[] pixels;
    private double level;
    private double variance;

    Ring(Annulus annulus) {
      this.annulus = annulus;
      this.inner = new Circle(annulus.inner(), Double.POSITIVE_INFINITY);
      this.outer = new Circle(annulus.outer(), Double.POSITIVE_INFINITY);
      int side = annulus.level() == ApertureSettings.Level.MEAN ? 0 : 2 * (int) annulus.outer() + 2;
      this.pixels = new float[side * side];
    }

    /** Returns the flags. */
    int measure(Patch patch, double x, double y) {
      double area = pixels.length == 0 ? mean(patch, x, y) : median(patch, x, y);
      double whole = Math.PI * (square(annulus.outer()) - square(annulus.inner()));
      return area < whole / 2 ? POOR_ANNULUS : 0;
    }

    private double mean(Patch patch, double x, double y) {
      inner.sum(patch, x, y);
      outer.sum(patch, x, y);
      double area = outer.area - inner.area;
      level = area > LEAST_AREA ? (outer.flux - inner.flux) / area : Double.NaN;
      variance = varianceOfMean(outer.variance - inner.variance, area);
      return area;
    }

    /** Of the pixels whose centres lie in the ring. */
    private double median(Patch patch, double x, double y) {
      Window window = patch.window();
      double reach = annulus.outer();
      int left = Math.max(window.x(), (int) Math.ceil(x - reach));
      int right = Math.min(window.right() - 1, (int) Math.floor(x + reach));
      int last = Math.min(window.bottom() - 1, (int) Math.floor(y + reach));
      float[] weights = patch.weights();
      double variances = 0;
      int count = 0;
      for (int row = Math.max(window.y(), (int) Math.ceil(y - reach)); row <= last; row++) {
        for (int column = left; column <= right; column++) {
          double distance = square(column - x) + square(row - y);
          int index = patch.index(column, row);
          boolean inRing = distance >= square(annulus.inner()) && distance < square(reach);
          if (inRing && Float.isFinite(patch.values()[index])) {
            pixels[count++] = patch.values()[index];
            variances += weights.length == 0 ? 0 : 1.0 / weights[index];
          }
        }
      }
      level = count > 0 ? Selection.median(pixels, count) : Double.NaN;
      variance = Math.PI / 2 * varianceOfMean(variances, count);
      return count;
    }

    private double varianceOfMean(double fromWeights, double area) {
      return area > LEAST_AREA ? (fromWeights / area + noise.variance()) / area : Double.NaN;
    }
  }

  private static double square(double value) {
    return value * value;
  }
}
