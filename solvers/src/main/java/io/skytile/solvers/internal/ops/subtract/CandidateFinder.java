package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Lists the peaks of a difference's score, and says which of them are suspect. */
final class CandidateFinder {
  /** A candidate is the extreme of a square of this radius. */
  private static final int PEAK_RADIUS = 3;

  /** How far a candidate's light and its neighbours count. */
  private static final double REACH_FWHMS = 1.5;

  private static final int MOST_REACH = 20;

  /** The other lobe of a dipole has this score at least, and this share of the candidate's. */
  private static final float DIPOLE_SCORE = 3.5f;

  private static final float DIPOLE_SHARE = 0.3f;

  /** Matching leaves up to this share of a star's flux. */
  private static final double RESIDUAL_SHARE = 0.1;

  private final Layers layers;
  private final Strips scores;
  private final Solution solution;
  private final Spread spread;
  private final Window bounds;
  private final int reach;

  CandidateFinder(Layers layers, Strips scores, Solution solution, Spread spread) {
    this.layers = layers;
    this.scores = scores;
    this.solution = solution;
    this.spread = spread;
    this.bounds = scores.bounds();
    double fwhm = Math.max(solution.psfs().science().fwhm(), solution.psfs().reference().fwhm());
    this.reach = (int) Math.max(PEAK_RADIUS, Math.min(MOST_REACH, Math.ceil(REACH_FWHMS * fwhm)));
  }

  /** Those whose peaks lie in some rows, in raster order. */
  List<Candidate> find(Window rows, double threshold) throws IOException {
    List<Candidate> found = new ArrayList<>();
    float middle = spread.median();
    float least = (float) threshold * spread.deviation();
    for (int y = rows.y(); y < rows.bottom(); y++) {
      float[] row = score(y);
      for (int x = 0; x < row.length; x++) {
        if (Math.abs(row[x] - middle) >= least) {
          float sign = Math.signum(row[x] - middle);
          if (Peaks.isExtreme(this::score, bounds, x, y, PEAK_RADIUS, sign)) {
            found.add(measure(x, y));
          }
        }
      }
    }
    return found;
  }

  private float[] score(int y) throws IOException {
    return scores.row(Matching.SCORE, y);
  }

  private float scaled(float score) {
    return (score - spread.median()) / spread.deviation();
  }

  private float at(int x, int y) throws IOException {
    return bounds.contains(x, y) ? scaled(score(y)[x]) : Float.NaN;
  }

  private float error(int x, int y) throws IOException {
    return bounds.contains(x, y)
        ? scores.row(Matching.FLUX_ERROR, y)[x] * spread.deviation()
        : Float.NaN;
  }

  /** What a source's place is the peak of: its flux, or where errors are even, its score. */
  private float strength(int x, int y) throws IOException {
    // Where a co-add is shallow, errors follow its sources, and would push a peak off its galaxy.
    boolean steep = solution.matching().hasSteepErrors() || layers.reference().hasWeights();
    return steep ? at(x, y) * error(x, y) : at(x, y);
  }

  /** A parabola through the peak and its neighbours along each axis gives its place and height. */
  private Candidate measure(int peakX, int peakY) throws IOException {
    float sign = Math.signum(at(peakX, peakY));
    int x = peakX;
    int y = peakY;
    for (int row = peakY - PEAK_RADIUS + 1; row < peakY + PEAK_RADIUS; row++) {
      for (int column = peakX - PEAK_RADIUS + 1; column < peakX + PEAK_RADIUS; column++) {
        if (sign * strength(column, row) > sign * strength(x, y)) {
          x = column;
          y = row;
        }
      }
    }
    float peak = strength(x, y);
    Vertex across = Vertex.of(strength(x - 1, y), peak, strength(x + 1, y));
    Vertex down = Vertex.of(strength(x, y - 1), peak, strength(x, y + 1));
    float gain = (peak + across.rise() + down.rise()) / peak;
    float flux = gain * at(x, y) * error(x, y);
    float score = gain * at(peakX, peakY);
    return new Candidate(
        x + across.offset(),
        y + down.offset(),
        flux,
        flux / score,
        score,
        flags(x, y, score, flux));
  }

  private int flags(int x, int y, float score, float flux) throws IOException {
    Window near = Peaks.around(x, y, reach, bounds);
    float sign = Math.signum(score);
    float opposite = -sign * scaled(-sign * Peaks.largest(this::score, near, -sign));
    int flags =
        opposite >= Math.max(DIPOLE_SCORE, DIPOLE_SHARE * Math.abs(score)) ? Candidate.DIPOLE : 0;
    int toEdge =
        Math.min(Math.min(x, bounds.right() - 1 - x), Math.min(y, bounds.bottom() - 1 - y));
    flags |= toEdge < Matching.BORDER + reach ? Candidate.EDGE : 0;
    // A kernel spreads the hole that a missing pixel leaves.
    Window wider = Peaks.around(x, y, reach + reach / 2, bounds);
    boolean masked =
        Peaks.hasMissing(layers.science()::pixels, near)
            || Peaks.hasMissing(layers.reference()::pixels, wider);
    flags |= masked ? Candidate.MASKED : 0;
    double height =
        Peaks.largest(layers.reference()::pixels, wider, 1)
            - layers.reference().sky(y, x, x + 1)[x];
    double starFlux = solution.fluxRatio() * height / solution.psfs().reference().shape().largest();
    return flags | (Math.abs(flux) < RESIDUAL_SHARE * starFlux ? Candidate.BRIGHT_STAR : 0);
  }

  private record Vertex(float offset, float rise) {
    /** At the peak itself if a neighbour is missing. */
    static Vertex of(float before, float peak, float after) {
      float offset = (before - after) / (2 * (before - 2 * peak + after));
      return Math.abs(offset) <= 0.5f
          ? new Vertex(offset, (after - before) * offset / 4)
          : new Vertex(0, 0);
    }
  }
}
