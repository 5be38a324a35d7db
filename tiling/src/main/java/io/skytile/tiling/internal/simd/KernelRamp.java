package io.skytile.tiling.internal.simd;

import java.util.function.Supplier;

/**
 * Rations a vector kernel's first work. Until the JIT has compiled it, it is a hundred times slower
 * than its twin, so it gets only enough to be compiled. Compiling it early instead, on a thin
 * profile, leaves its vectors boxed for good. The twins must agree bit for bit.
 *
 * <p>Threads race on the counts; a lost one is harmless.
 */
public final class KernelRamp {
  private static final int SAMPLES_PER_VECTOR_SAMPLE = 32;

  private final long samples;
  private long seen;

  /** A ramp that ends once the twins together have had so many samples. */
  public KernelRamp(long samples) {
    this.samples = samples;
  }

  /** How many leading samples of a run go to the vector kernel; none where that is not enabled. */
  public int share(int count) {
    if (!VectorSupport.ENABLED) {
      return 0;
    }
    return hasEnded(count) ? count : count / SAMPLES_PER_VECTOR_SAMPLE;
  }

  private boolean hasEnded(int count) {
    if (seen >= samples) {
      return true;
    }
    seen += count;
    return false;
  }

  /** A ramp for kernels whose calls cannot be cut in two: the vector twin gets a few whole ones. */
  public static final class Twins<T> {
    /** Five to ten frames: a shorter run would not win the compiler's time back. */
    private static final long PIXELS = 1 << 25;

    private static final int CALLS_PER_VECTOR_CALL = 128;

    private final KernelRamp ramp = new KernelRamp(PIXELS);
    private final T plain;
    private final T best;
    private int calls;

    public Twins(T plain, Supplier<T> vector) {
      this.plain = plain;
      this.best = VectorSupport.ENABLED ? vector.get() : plain;
    }

    /** The twin for a call over this many pixels. */
    public T forPixels(int count) {
      return ramp.hasEnded(count) || ++calls % CALLS_PER_VECTOR_CALL == 0 ? best : plain;
    }
  }
}
