package io.skytile.tiling.internal.simd;

/**
 * Decides, once for the JVM, between the vector kernels and their plain twins.
 *
 * <p>Classes that name {@code jdk.incubator.vector} must be loaded only when {@link #ENABLED}.
 */
public final class VectorSupport {
  /** False without the vector module, on narrow registers, or with -Dskytile.kernels=scalar. */
  public static final boolean ENABLED =
      !"scalar".equals(System.getProperty("skytile.kernels")) && hasWideVectors();

  /** Below AVX2 the JIT lacks conversions and masks, and emulates them slower than plain code. */
  private static final int MIN_BITS = 256;

  private VectorSupport() {}

  /** The report's word for the kernels in use. */
  public static String kernels() {
    return ENABLED ? "vector" : "scalar";
  }

  private static boolean hasWideVectors() {
    try {
      return Probe.bits() >= MIN_BITS;
    } catch (LinkageError absent) {
      return false;
    }
  }

  private static final class Probe {
    static int bits() {
      return jdk.incubator.vector.IntVector.SPECIES_PREFERRED.vectorBitSize();
    }
  }
}
