package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.StoredImages;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The latest window of a master, which all frames of a stack ask for in turn. */
final class MasterTile {
  private final ImageSource master;
  private final RasterBuffer buffer = new RasterBuffer();
  private @Nullable Raster held;

  MasterTile(ImageSource master) {
    this.master = master;
  }

  /** Null for no master. */
  static @Nullable MasterTile open(@Nullable MasterFrame master, StoredImages files, Exposure frame)
      throws IOException {
    return master == null ? null : new MasterTile(master.open(files, frame));
  }

  ImageInfo info() {
    return master.info();
  }

  /** Row after row from index 0. The caller must not change them. */
  float[] samples(Window window) throws IOException {
    if (held == null || !held.window().equals(window)) {
      held = null;
      held = buffer.read(master, window);
    }
    return held.samples();
  }

  /** Takes a multiple of the master from the values of a window. */
  void subtract(Window window, float factor, float[] values) throws IOException {
    float[] samples = samples(window);
    for (int from = 0; from < window.area(); from += window.width()) {
      subtract(samples, factor, values, from, from + window.width());
    }
  }

  private static void subtract(float[] samples, float factor, float[] values, int from, int end) {
    for (int i = from; i < end; i++) {
      values[i] -= factor * samples[i];
    }
  }
}
