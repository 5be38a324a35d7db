package io.skytile.solvers.internal.photometry;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.Window;
import java.io.IOException;

/** One window of a frame after another. A pixel that is masked or has no weight is NaN. */
final class Patch {
  private static final float[] NONE = {};

  private Window window = new Window(0, 0, 1, 1);
  private float[] values = NONE;
  private float[] weights = NONE;
  private byte[] mask = {};
  private boolean weighted;

  void read(ImageSource frame, Window wanted, long maskBits) throws IOException {
    window = wanted;
    int count = Math.toIntExact(wanted.area());
    values = values.length < count ? new float[count] : values;
    frame.read(wanted, 0, 1, values);
    ImageSource weightPlane = frame.planes().get(Planes.WEIGHT);
    weighted = weightPlane != null;
    if (weightPlane != null) {
      weights = weights.length < count ? new float[count] : weights;
      weightPlane.read(wanted, 0, 1, weights);
      for (int i = 0; i < count; i++) {
        values[i] = weights[i] > 0 ? values[i] : Float.NaN;
      }
    }
    ImageSource maskPlane = frame.planes().get(Planes.MASK);
    if (maskPlane != null && maskBits != 0) {
      hide(maskPlane, count, maskBits);
    }
  }

  /** Stored samples keep every bit, which floats would not. */
  private void hide(ImageSource plane, int count, long bits) throws IOException {
    SampleType type = plane.info().encoding().type();
    if (!type.isInteger() || plane.info().encoding().isScaled()) {
      float[] levels = plane.read(window).samples();
      for (int i = 0; i < count; i++) {
        values[i] = ((long) Math.ceil(Math.abs(levels[i])) & bits) == 0 ? values[i] : Float.NaN;
      }
      return;
    }
    int size = type.bytes();
    mask = mask.length < count * size ? new byte[count * size] : mask;
    plane.readStored(window, 0, 1, mask);
    for (int part = 0; part < size; part++) {
      byte wanted = (byte) (bits >>> Byte.SIZE * part);
      for (int i = 0; i < count; i++) {
        values[i] = (mask[i * size + part] & wanted) == 0 ? values[i] : Float.NaN;
      }
    }
  }

  Window window() {
    return window;
  }

  int index(int x, int y) {
    return (y - window.y()) * window.width() + x - window.x();
  }

  float[] values() {
    return values;
  }

  /** Inverse variances; empty if the frame has none. */
  float[] weights() {
    return weighted ? weights : NONE;
  }
}
