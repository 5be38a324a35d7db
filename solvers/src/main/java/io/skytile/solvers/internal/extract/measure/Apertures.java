package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Chords;
import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.tiling.Window;
import java.io.IOException;

/** Sums over ellipses, along each row's chord. Not thread-safe. */
public final class Apertures {
  private final Residuals residuals;
  private final Stamp stamp;
  private double flux;
  private double variance;
  private double area;
  private double maskedArea;
  private double moment;

  public Apertures(Residuals residuals) {
    this(residuals, new Stamp(residuals));
  }

  Apertures(Residuals residuals, Stamp stamp) {
    this.residuals = residuals;
    this.stamp = stamp;
  }

  /**
   * Sums the ellipse ρ < radius.
   *
   * @param subpixels a pixel weighs the share of this many samples, squared, that lie inside; with
   *     0, its exact overlap
   */
  public ApertureSum sum(Conic conic, double radius, int subpixels) throws IOException {
    flux = 0;
    variance = 0;
    area = 0;
    maskedArea = 0;
    Window box = conic.box(radius, residuals.bounds());
    int top = box == null ? 0 : box.y();
    while (box != null && top < box.bottom()) {
      Window strip = stamp.load(conic, radius, box, top);
      if (subpixels == 0) {
        addExactly(new ExactOverlap(conic, radius), strip);
      } else {
        addSamples(new Chords(conic, radius), subpixels, strip);
      }
      top = strip.bottom();
    }
    if (!residuals.hasNoiseMap()) {
      variance = (area - maskedArea) * residuals.rms() * residuals.rms();
    }
    double unit = subpixels == 0 ? 1 : 1.0 / (subpixels * subpixels);
    return new ApertureSum(
        flux * unit,
        variance * unit,
        area * unit,
        maskedArea * unit,
        conic.isClipped(radius, residuals.bounds()));
  }

  /**
   * The flux-weighted mean ρ of the pixel centres with ρ ≤ reach; 0 unless its sums are positive.
   */
  public double firstMoment(Conic conic, double reach) throws IOException {
    flux = 0;
    moment = 0;
    Window box = conic.box(reach, residuals.bounds());
    int top = box == null ? 0 : box.y();
    while (box != null && top < box.bottom()) {
      Window strip = stamp.load(conic, reach, box, top);
      addMoments(new Chords(conic, reach), strip);
      top = strip.bottom();
    }
    return flux > 0 && moment > 0 ? Math.sqrt(conic.cxx()) * moment / flux : 0;
  }

  private void addMoments(Chords chords, Window strip) {
    for (int y = strip.y(); y < strip.bottom(); y++) {
      double middle = chords.middle(y);
      double half = chords.half(y);
      if (half >= 0) {
        int from = Math.max(strip.x(), (int) Math.ceil(middle - half));
        int to = Math.min(strip.right() - 1, (int) Math.floor(middle + half)) + 1;
        int row = stamp.rowOffset(y);
        addMoment(row + from, row + to, (float) (from - middle), (float) chords.offAxis(y));
      }
    }
  }

  /** Distances are floats, whose square root takes half the time; the sums are doubles. */
  private void addMoment(int from, int to, float firstDx, float offAxis) {
    float[] values = stamp.values;
    double rowFlux = 0;
    double rowMoment = 0;
    float step = 0;
    for (int i = from; i < to; i++) {
      float value = values[i];
      float dx = firstDx + step++;
      if (!Float.isNaN(value)) {
        rowFlux += value;
        rowMoment += value * (float) Math.sqrt(dx * dx + offAxis);
      }
    }
    flux += rowFlux;
    moment += rowMoment;
  }

  /** Each row of samples meets the ellipse in one chord, so no sample needs a test of its own. */
  private void addSamples(Chords chords, int subpixels, Window strip) {
    int samples = strip.width() * subpixels;
    double left = strip.x() - 0.5;
    double spacing = 1.0 / subpixels;
    for (int y = strip.y(); y < strip.bottom(); y++) {
      int row = stamp.rowOffset(y) + strip.x();
      for (int line = 0; line < subpixels; line++) {
        double sampleY = y + ((line + 0.5) * spacing - 0.5);
        double middle = chords.middle(sampleY) - left;
        double half = chords.half(sampleY);
        if (half > 0) {
          int from = Math.max(0, (int) Math.floor((middle - half) * subpixels + 0.5));
          int to = Math.min(samples, (int) Math.ceil((middle + half) * subpixels - 0.5));
          if (from < to) {
            addChord(row, from, to, subpixels);
          }
        }
      }
    }
  }

  /** Adds the samples [from, to) of the row whose first pixel is at {@code row}. */
  private void addChord(int row, int from, int to, int subpixels) {
    if (subpixels == 1) {
      add(row + from, row + to, 1);
      return;
    }
    int first = from / subpixels;
    int last = (to - 1) / subpixels;
    if (first == last) {
      add(row + first, row + first + 1, to - from);
      return;
    }
    add(row + first, row + first + 1, (first + 1) * subpixels - from);
    add(row + first + 1, row + last, subpixels);
    add(row + last, row + last + 1, to - last * subpixels);
  }

  private void addExactly(ExactOverlap overlap, Window strip) {
    for (int y = strip.y(); y < strip.bottom(); y++) {
      for (int x = strip.x(); x < strip.right(); x++) {
        double weight = overlap.area(x, y);
        if (weight > 0) {
          add(stamp.rowOffset(y) + x, stamp.rowOffset(y) + x + 1, weight);
        }
      }
    }
  }

  /** Adds the stamp's elements [from, to), each with the same weight. */
  private void add(int from, int to, double weight) {
    float[] values = stamp.values;
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    area += weight * (to - from);
    if (!Double.isNaN(sum) && !residuals.hasNoiseMap()) {
      flux += weight * sum;
    } else {
      addOneByOne(from, to, weight);
    }
  }

  private void addOneByOne(int from, int to, double weight) {
    for (int i = from; i < to; i++) {
      double noise = residuals.hasNoiseMap() ? stamp.noise[i] : 0;
      if (Float.isNaN(stamp.values[i]) || Double.isInfinite(noise)) {
        maskedArea += weight;
      } else {
        flux += weight * stamp.values[i];
        variance += weight * noise * noise;
      }
    }
  }
}
