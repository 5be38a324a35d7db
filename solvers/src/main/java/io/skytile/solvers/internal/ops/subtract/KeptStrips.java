package io.skytile.solvers.internal.ops.subtract;

import io.skytile.tiling.Window;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The strips of one frame that last from pass to pass, so that its inputs are read once and each
 * convolution is made once. What is not found here is computed again, to the same values: all of a
 * large frame, all in another process, and what a full heap has dropped. Thread-safe.
 */
final class KeptStrips implements Serializable {
  private static final long serialVersionUID = 1;

  /** A chip of 4096 by 4096 with a margin. */
  private static final long MOST_PIXELS = 18_000_000;

  private final transient @Nullable Map<String, SoftReference<float[][][]>> strips;

  KeptStrips(Window frame) {
    strips = frame.area() <= MOST_PIXELS ? new ConcurrentHashMap<>() : null;
  }

  float @Nullable [][][] find(String key) {
    SoftReference<float[][][]> found = strips == null ? null : strips.get(key);
    return found == null ? null : found.get();
  }

  void keep(String key, float[][][] strip) {
    if (strips != null) {
      strips.put(key, new SoftReference<>(strip));
    }
  }
}
