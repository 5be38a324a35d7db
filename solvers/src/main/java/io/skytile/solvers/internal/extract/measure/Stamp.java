package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Chords;
import io.skytile.solvers.internal.extract.detect.Conic;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.RowKernels;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The sky-subtracted pixels around one object, or a strip of them if the object is huge. */
final class Stamp {
  static final int MAX_PIXELS = 1 << 20;

  /** Changes the pixels of a window that was just loaded. */
  interface Retouch {
    void apply(Stamp stamp, Window window) throws IOException;
  }

  private final Residuals residuals;
  private final @Nullable Retouch retouch;
  private @Nullable Window window;
  private int origin;
  private int stride;
  private float pedestal;

  /** NaN where masked. */
  float[] values = new float[0];

  /** Each pixel's noise, if there is a map. */
  float[] noise = new float[0];

  Stamp(Residuals residuals) {
    this(residuals, null);
  }

  Stamp(Residuals residuals, @Nullable Retouch retouch) {
    this.residuals = residuals;
    this.retouch = retouch;
  }

  /**
   * Loads the rows of an ellipse's box from {@code top} on, and returns the part that it loaded:
   * all of them, or as many as fit, and of those only the columns near the ellipse.
   */
  Window load(Conic conic, double radius, Window box, int top) throws IOException {
    Window strip = box;
    if (box.area() > MAX_PIXELS) {
      int bottom = Math.min(box.bottom(), top + Math.max(1, MAX_PIXELS / box.width()));
      Chords chords = new Chords(conic, radius);
      double reach = chords.half(conic.y()) + 1;
      double one = chords.middle(top - 1);
      double other = chords.middle(bottom);
      int left = (int) Math.min(box.right() - 1, Math.max(box.x(), Math.min(one, other) - reach));
      int right = (int) Math.max(left + 1, Math.min(box.right(), Math.max(one, other) + reach + 1));
      strip = Window.between(left, top, right, bottom);
    }
    cover(strip);
    return strip;
  }

  /** Loads a window within the image, unless it is there. */
  void cover(Window wanted) throws IOException {
    if (window == null || !window.contains(wanted)) {
      fill(wanted);
    }
  }

  /** Drops pixels that were retouched for another object. */
  void forget() {
    window = null;
  }

  /** Subtracts a further level of sky from now on. */
  void lowerBy(float level) {
    pedestal = level;
    forget();
  }

  float pedestal() {
    return pedestal;
  }

  /** The noise at an index of the arrays. */
  float rms(int index) {
    return residuals.hasNoiseMap() ? noise[index] : residuals.rms();
  }

  /** Where column 0 of an image row would lie in the arrays. */
  int rowOffset(int y) {
    return y * stride - origin;
  }

  private void fill(Window strip) throws IOException {
    window = strip;
    stride = strip.width();
    // May wrap around, as may rowOffset; their difference does not.
    origin = strip.y() * stride + strip.x();
    int length = (int) strip.area() + RowKernels.SLACK;
    if (values.length < length) {
      values = new float[length + length / 2];
      noise = residuals.hasNoiseMap() ? new float[values.length] : noise;
    }
    Raster raw = residuals.pixels().peek(strip);
    for (int y = strip.y(); y < strip.bottom(); y++) {
      int offset = (y - strip.y()) * stride;
      residuals.values(raw, y, strip.x(), strip.right(), values, offset);
      if (residuals.hasNoiseMap()) {
        residuals.noise(raw, y, strip.x(), strip.right(), noise, offset);
      }
    }
    if (pedestal != 0) {
      for (int i = 0; i < length; i++) {
        values[i] -= pedestal;
      }
    }
    if (retouch != null) {
      retouch.apply(this, strip);
    }
  }
}
