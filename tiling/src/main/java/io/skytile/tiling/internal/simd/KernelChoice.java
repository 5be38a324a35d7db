package io.skytile.tiling.internal.simd;

/**
 * Chooses between a vector kernel and its plain twin. The answer is always the plain one where
 * {@link VectorSupport} finds no vectors.
 *
 * <p>Until the JIT has compiled it, a vector kernel is a hundred times slower than its twin. A
 * ramped choice therefore gives it only enough of the first work to be compiled. Compiling it early
 * instead, on a thin profile, leaves its vectors boxed for good. Ramped twins must agree bit for
 * bit.
 *
 * <p>The first quarter of a ramp is all plain, so a job of one frame compiles no vector code.
 *
 * <p>Threads race on the counts; a lost one is harmless.
 */
public final class KernelChoice {
  /** For kernels whose work dwarfs their compilation: the vector twin gets all of it. */
  public static final KernelChoice AT_ONCE = new KernelChoice(0);

  /**
   * The ramp of a kernel that saves about a nanosecond for each sample, and takes a second to be
   * compiled with the parts of the Vector API that it uses.
   */
  public static final long LONG_RUN = 3L << 29;

  private static final int SAMPLES_PER_VECTOR_SAMPLE = 24;
  private static final int CALLS_PER_VECTOR_CALL = 96;

  private final long rampSamples;
  private long seen;
  private int calls;

  private KernelChoice(long rampSamples) {
    this.rampSamples = rampSamples;
  }

  /** A ramp that ends once the twins together have had so many samples. */
  public static KernelChoice rampedOver(long samples) {
    return new KernelChoice(samples);
  }

  /** How many leading samples go to the vector twin, of a run that can be cut in two. */
  public int vectorShare(int samples) {
    if (!VectorSupport.ENABLED) {
      return 0;
    }
    if (seen >= rampSamples) {
      return samples;
    }
    return isPastPlainOpening(samples) ? samples / SAMPLES_PER_VECTOR_SAMPLE : 0;
  }

  /** Whether the vector twin gets a call that cannot be cut in two. */
  public boolean useVector(int samples) {
    return VectorSupport.ENABLED
        && (seen >= rampSamples
            || (isPastPlainOpening(samples) && ++calls % CALLS_PER_VECTOR_CALL == 0));
  }

  /** Counts the samples as seen. */
  private boolean isPastPlainOpening(int samples) {
    boolean past = seen >= rampSamples / 4;
    seen += samples;
    return past;
  }
}
