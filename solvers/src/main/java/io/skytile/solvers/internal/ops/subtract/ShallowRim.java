package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * Widens the errors on the sources that fewer of a co-add's frames cover. The match was learnt on
 * the mean PSF of all frames. That of n out of N differs from it, with a variance that goes as 1/n
 * - 1/N, so a share of each source's light is uncertain there. Empty sky keeps its errors.
 */
final class ShallowRim implements Strips.Maker {
  /** The share of a star's flux that is left where one frame's seeing stands for the mean. */
  private static final float ONE_FRAME_SHARE = 0.05f;

  /** That share is reached where the variance has risen by so many times the usual one. */
  private static final float ONE_FRAME_EXCESS = 5;

  /** Up to this factor, variances differ for other reasons than a missing frame. */
  private static final float FULL_DEPTH = 1.1f;

  /** A source's pixels stand so many times the usual noise above the sky. */
  private static final float SOURCE_RMS = 8;

  /** The depth under a source is read from so many pixels on either side of it. */
  private static final int FLANK = 4;

  private static final int MOST_RADIUS = 12;

  /**
   * What is learnt of a frame.
   *
   * @param usualVariance of the reference's sky, where the match was learnt
   * @param toFlux turns the reference's light into a point source's flux in the science
   */
  record Model(float usualVariance, Square toFlux) implements Serializable {
    static Model of(List<Stamp> stamps, Stars.Measured psfs) {
      Square science = psfs.science().shape();
      Square reference = psfs.reference().shape();
      Square broad = science.largest() < reference.largest() ? science : reference;
      double response =
          new Square(broad.radius(), (u, v) -> broad.at(u, v) * reference.at(u, v)).sum();
      return new Model(
          Spread.of(stamps, stamp -> stamp.reference().skyVariance()).median(),
          broad
              .cut(Math.min(MOST_RADIUS, broad.radius()))
              .map(value -> value * psfs.fluxRatio() / response));
    }
  }

  private final Strips.Maker scores;
  private final SkyNoise reference;
  private final float usualVariance;
  private final int radius;
  private final int width;
  private final SeparatedStencil toFlux;
  private final Sheet doubtfulLight;
  private final Sheet doubtfulFlux;

  /** The columns that doubtful light reaches. */
  private final BitSet reached = new BitSet();

  ShallowRim(Model model, Strips.Maker scores, SkyNoise reference) {
    this.scores = scores;
    this.reference = reference;
    usualVariance = model.usualVariance();
    radius = model.toFlux().radius();
    width = reference.bounds().width();
    toFlux = new SeparatedStencil(model.toFlux());
    doubtfulLight = new Sheet(width, Strips.HEIGHT, radius);
    doubtfulFlux = new Sheet(width, Strips.HEIGHT, 0);
  }

  @Override
  public void make(Window strip, float[][][] out) throws IOException {
    scores.make(strip, out);
    reached.clear();
    for (int row = -radius; row < strip.height() + radius; row++) {
      doubtfulLight.clear(row);
      if (reference.bounds().contains(0, strip.y() + row)) {
        load(strip.y() + row, row);
      }
    }
    for (int left = reached.nextSetBit(0); left >= 0; ) {
      int right = reached.nextClearBit(left);
      toFlux.apply(doubtfulLight, doubtfulFlux, Window.between(left, 0, right, strip.height()));
      for (int row = 0; row < strip.height(); row++) {
        widen(row, left, right, out[Matching.SCORE][row], out[Matching.FLUX_ERROR][row]);
      }
      left = reached.nextSetBit(right);
    }
  }

  private void load(int y, int row) throws IOException {
    float[] pixels = reference.pixels(y);
    float[] weights = reference.weights(y);
    float[] sky = reference.sky(y, 0, width);
    float least = SOURCE_RMS * (float) Math.sqrt(usualVariance);
    float fullWeight = reference.weightScale() / usualVariance;
    for (int x = 0; x < width; x++) {
      if (pixels[x] - sky[x] > least) {
        int from = x;
        int to = x;
        // A missing pixel does not end a source.
        while (from > 0 && Float.isNaN(pixels[from - 1])) {
          from--;
        }
        while (to < width && !(pixels[to] - sky[to] <= least)) {
          to++;
        }
        // Weights may count a source's own photons, which say nothing of the depth.
        float beside =
            Math.min(largest(weights, from - FLANK, from), largest(weights, to, to + FLANK));
        for (; x < to; x++) {
          float excess = fullWeight / Math.max(beside, weights[x]) - FULL_DEPTH;
          if (excess > 0 && !Float.isNaN(pixels[x])) {
            float share =
                ONE_FRAME_SHARE * (float) Math.sqrt(Math.min(1, excess / ONE_FRAME_EXCESS));
            doubtfulLight.values[doubtfulLight.index(x, row)] = share * (pixels[x] - sky[x]);
            reached.set(Math.max(0, x - radius), Math.min(width, x + radius + 1));
          }
        }
      }
    }
  }

  private static float largest(float[] weights, int from, int to) {
    float largest = 0;
    for (int x = Math.max(0, from); x < Math.min(weights.length, to); x++) {
      largest = weights[x] > largest ? weights[x] : largest;
    }
    return largest;
  }

  /** Keeps the flux, which is the product of the two. */
  private void widen(int row, int from, int to, float[] score, float[] error) {
    for (int x = from; x < to; x++) {
      float share = doubtfulFlux.values[doubtfulFlux.index(x, row)] / error[x];
      float factor = (float) Math.sqrt(1 + share * share);
      score[x] /= factor;
      error[x] *= factor;
    }
  }
}
