package io.skytile.solvers.internal.background;

import io.skytile.tiling.internal.VectorSupport;
import java.util.function.Supplier;

/**
 * Chooses between twin kernels that agree bit for bit. Until the JIT has compiled a vector kernel
 * it is a hundred times slower than its twin, so over the first frames it gets only a few of the
 * calls. Compiling it early instead, on a thin profile, leaves its vectors boxed for good.
 *
 * <p>Threads race on the counts; a lost one is harmless.
 */
public final class KernelRamp<T> {
  /** Five to ten frames: a shorter run would not win the compiler's time back. */
  private static final long RAMP_PIXELS = 1 << 25;

  private static final int CALLS_PER_VECTOR_CALL = 128;

  private final T plain;
  private final T best;
  private long pixels;
  private int calls;

  public KernelRamp(T plain, Supplier<T> vector) {
    this.plain = plain;
    this.best = VectorSupport.ENABLED ? vector.get() : plain;
  }

  /** The twin for a call over this many pixels. */
  public T forPixels(int count) {
    if (pixels >= RAMP_PIXELS) {
      return best;
    }
    pixels += count;
    return ++calls % CALLS_PER_VECTOR_CALL == 0 ? best : plain;
  }
}
