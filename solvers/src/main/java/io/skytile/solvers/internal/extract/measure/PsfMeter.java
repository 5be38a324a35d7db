package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Fits the flux and the centre of a PSF to an object, by least squares. Not thread-safe. */
final class PsfMeter {
  private static final int MAX_STEPS = 20;
  private static final double LEAST_SHIFT = 1e-3;
  private static final double MOST_SHIFT = 1;
  private static final double NUDGE = 1e-3;

  private final PsfModel model;
  private final @Nullable PsfModel galaxy;
  private final ObjectView view;
  private final PhotonNoise photons;

  /** The window's pixels less the sky, and one over their variances; both are 0 where unknown. */
  private double[] values = new double[0];

  private double[] weights = values;

  PsfMeter(PsfModel model, boolean withSpread, ObjectView view, PhotonNoise photons) {
    this.model = model;
    this.galaxy = withSpread ? model.widened() : null;
    this.view = view;
    this.photons = photons;
  }

  PsfFit fitWithin(Window box, Conic centre, double localSky) throws IOException {
    Window covered = covered(centre);
    return fit(box.overlaps(covered) ? box.intersection(covered) : covered, centre, localSky, null);
  }

  /** With the spread. As in SExtractor, this fit keeps the sky of the mesh. */
  PsfFit fitAround(Conic centre) throws IOException {
    return fit(covered(centre), centre, 0, galaxy);
  }

  double fwhm(Conic centre) {
    return PsfSampler.fwhm(model, model.at(centre.x(), centre.y()));
  }

  private Window covered(Conic centre) {
    int reach = (int) (Math.max(model.width(), model.height()) * model.step() / 2);
    return new Window((int) (centre.x() + 0.5), (int) (centre.y() + 0.5), 1, 1)
        .grow(reach, reach, view.residuals.bounds());
  }

  /** A centre that runs off, as that of a noise peak may, is put back at the barycentre. */
  private PsfFit fit(Window window, Conic centre, double localSky, @Nullable PsfModel disc)
      throws IOException {
    load(window, localSky);
    double[] psf = model.at(centre.x(), centre.y());
    double x = centre.x();
    double y = centre.y();
    Step step = new Step(psf, x, y, window, disc != null);
    Step first = step;
    int steps = 1;
    for (; steps < MAX_STEPS && step.shift() > LEAST_SHIFT; steps++) {
      // Slopes across two pixels are too low for a sharp star, so full steps would overshoot.
      double share =
          Math.min(disc != null || steps < MAX_STEPS / 4 ? 1 : 0.5, MOST_SHIFT / step.shift());
      x += share * step.dx;
      y += share * step.dy;
      step = new Step(psf, x, y, window, disc != null);
    }
    if (!(step.flux > 0)
        || !(Math.abs(x - centre.x()) <= window.width() / 2.0
            && Math.abs(y - centre.y()) <= window.height() / 2.0)) {
      x = centre.x();
      y = centre.y();
      step = first;
    }
    double[] spread = {Double.NaN, Double.NaN};
    if (disc != null) {
      double[] wider = disc.at(centre.x(), centre.y());
      spread = spread(step.star, PsfSampler.sample(disc, wider, x, y, window));
    }
    return new PsfFit(
        x, y, step.error, step.flux, step.fluxError, steps, chiSquare(step), spread[0], spread[1]);
  }

  private void load(Window window, double localSky) throws IOException {
    Stamp stamp = view.hidden;
    stamp.cover(window);
    values = new double[(int) window.area()];
    weights = new double[values.length];
    for (int y = window.y(), i = 0; y < window.bottom(); y++) {
      int row = stamp.rowOffset(y);
      for (int x = window.x(); x < window.right(); x++, i++) {
        double value = stamp.values[row + x] - localSky;
        if (!Double.isNaN(value)) {
          values[i] = value;
          weights[i] = 1 / photons.variance(value, stamp.rms(row + x));
        }
      }
    }
  }

  /** The linear fit of a star and its two slopes at one centre. */
  private final class Step {
    final double[] star = new double[values.length];
    final double flux;
    final double fluxError;
    final double dx;
    final double dy;
    final Moments error;

    /** Slopes are exact, or else taken across two pixels as SExtractor does for FLUX_PSF. */
    Step(double[] psf, double x, double y, Window window, boolean exact) {
      int stride = window.width() + 2;
      Window wider = new Window(window.x() - 1, window.y() - 1, stride, window.height() + 2);
      double[] sampled = PsfSampler.sample(model, psf, x, y, wider);
      double[] alongX = new double[star.length];
      double[] alongY = new double[star.length];
      for (int i = 0; i < star.length; i++) {
        int at = (i / window.width() + 1) * stride + i % window.width() + 1;
        star[i] = sampled[at];
        alongX[i] = (sampled[at - 1] - sampled[at + 1]) / 2;
        alongY[i] = (sampled[at - stride] - sampled[at + stride]) / 2;
      }
      if (exact) {
        double[] right = PsfSampler.sample(model, psf, x + NUDGE, y, window);
        double[] down = PsfSampler.sample(model, psf, x, y + NUDGE, window);
        Arrays.setAll(alongX, i -> (right[i] - star[i]) / NUDGE);
        Arrays.setAll(alongY, i -> (down[i] - star[i]) / NUDGE);
      }
      // The flux is eliminated, which leaves two equations for the shift.
      double norm = dot(star, star);
      double light = dot(star, values) / norm;
      double withX = dot(star, alongX);
      double withY = dot(star, alongY);
      Moments normal =
          new Moments(
              dot(alongX, alongX) - withX * withX / norm,
              dot(alongY, alongY) - withY * withY / norm,
              dot(alongX, alongY) - withX * withY / norm);
      Moments inverse =
          new Moments(normal.yy(), normal.xx(), -normal.xy()).times(1 / normal.determinant());
      double restX = dot(alongX, values) - withX * light;
      double restY = dot(alongY, values) - withY * light;
      flux = light;
      double ofShift =
          inverse.xx() * withX * withX
              + 2 * inverse.xy() * withX * withY
              + inverse.yy() * withY * withY;
      fluxError = Math.sqrt((1 + (ofShift > 0 ? ofShift / norm : 0)) / norm);
      dx = (inverse.xx() * restX + inverse.xy() * restY) / light;
      dy = (inverse.xy() * restX + inverse.yy() * restY) / light;
      error = inverse.times(1 / (light * light));
    }

    double shift() {
      return Math.sqrt(dx * dx + dy * dy);
    }
  }

  private double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += weights[i] * one[i] * other[i];
    }
    return sum;
  }

  private double chiSquare(Step step) {
    double sum = 0;
    int freedom = -3;
    for (int i = 0; i < values.length; i++) {
      double rest = values[i] - step.flux * step.star[i];
      sum += weights[i] * rest * rest;
      freedom += weights[i] > 0 ? 1 : 0;
    }
    return freedom > 0 ? sum / freedom : Double.NaN;
  }

  /** SPREAD_MODEL and its error, as SExtractor's manual defines them: good pixels weigh alike. */
  private double[] spread(double[] star, double[] disc) {
    double starLight = 0;
    double discLight = 0;
    double starNorm = 0;
    double overlap = 0;
    for (int i = 0; i < values.length; i++) {
      if (weights[i] > 0) {
        starLight += star[i] * values[i];
        discLight += disc[i] * values[i];
        starNorm += star[i] * star[i];
        overlap += star[i] * disc[i];
      }
    }
    double variance = 0;
    for (int i = 0; i < values.length; i++) {
      double slope = (disc[i] * starLight - star[i] * discLight) / (starLight * starLight);
      variance += weights[i] > 0 ? slope * slope / weights[i] : 0;
    }
    return new double[] {discLight / starLight - overlap / starNorm, Math.sqrt(variance)};
  }
}
