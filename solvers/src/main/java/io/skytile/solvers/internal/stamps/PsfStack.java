package io.skytile.solvers.internal.stamps;

import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.TileSize;
import java.util.ArrayList;
import java.util.List;

/** Stacks the stamps of stars into a PSF. The median ignores their neighbours. */
final class PsfStack {
  /** The reach of the Lanczos kernel, in pixels. */
  private static final int LOBES = 3;

  /** Stars are scaled by their flux within this share of the stamp's side from the middle. */
  private static final double CORE = 1 / 6.0;

  private final int width;
  private final int height;
  private final List<float[]> stars = new ArrayList<>();

  PsfStack(TileSize size) {
    width = size.width();
    height = size.height();
  }

  /** Centres and scales a star; returns false if it is flagged or has no flux, and so is unfit. */
  boolean add(Stamp star) {
    if (star.facts().flags() != 0) {
      return false;
    }
    double dx = star.cut().x() - Math.round(star.cut().x());
    double dy = star.cut().y() - Math.round(star.cut().y());
    float[] centred = shift(shift(star.pixels(), dx, 1, width), dy, width, height);
    double radius = Math.max(1, CORE * Math.min(width, height));
    double flux = 0;
    for (int i = 0; i < centred.length; i++) {
      int row = i / width - height / 2;
      int column = i % width - width / 2;
      flux += Math.hypot(column, row) <= radius ? centred[i] : 0;
    }
    if (!(flux > 0)) {
      return false;
    }
    scale(centred, 1 / flux);
    return stars.add(centred);
  }

  /** The median of one star or more, scaled to unit sum if its sum is positive. */
  float[] psf() {
    float[] psf = new float[width * height];
    float[] values = new float[stars.size()];
    double sum = 0;
    for (int i = 0; i < psf.length; i++) {
      for (int star = 0; star < values.length; star++) {
        values[star] = stars.get(star)[i];
      }
      psf[i] = Selection.median(values, values.length);
      sum += psf[i];
    }
    scale(psf, sum > 0 ? 1 / sum : 1);
    return psf;
  }

  /** Samples each pixel {@code offset} further along one axis, repeating the edge. */
  private static float[] shift(float[] pixels, double offset, int step, int length) {
    float[] shifted = new float[pixels.length];
    for (int tap = -LOBES; tap <= LOBES; tap++) {
      double distance = tap - offset;
      double weight = Math.abs(distance) < LOBES ? sinc(distance) * sinc(distance / LOBES) : 0;
      for (int i = 0; i < pixels.length; i++) {
        int at = i / step % length;
        int source = Math.max(0, Math.min(length - 1, at + tap));
        shifted[i] += (float) (weight * pixels[i + (source - at) * step]);
      }
    }
    return shifted;
  }

  private static double sinc(double x) {
    return x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
  }

  private static void scale(float[] pixels, double factor) {
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (float) (pixels[i] * factor);
    }
  }
}
