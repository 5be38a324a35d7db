package io.skytile.solvers.internal.ops.kernel;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** Runs a {@link Network} on 32-bit keys. Needs the vector module. */
public final class IntNetworks {
  private static final VectorSpecies<Integer> SPECIES = IntVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Keys a comparison: enough to hide its decoding, few enough to stay in the first cache. */
  public static final int RUN = 4 * LANES;

  private IntNetworks() {}

  public static void run(Network network, int[] work) {
    int[] steps = network.steps();
    for (int i = 0; i < steps.length; i += 4) {
      compare(work, steps[i], steps[i + 1], steps[i + 2], steps[i + 3]);
    }
  }

  private static void compare(int[] work, int first, int second, int smaller, int larger) {
    IntVector a0 = IntVector.fromArray(SPECIES, work, first);
    IntVector a1 = IntVector.fromArray(SPECIES, work, first + LANES);
    IntVector a2 = IntVector.fromArray(SPECIES, work, first + 2 * LANES);
    IntVector a3 = IntVector.fromArray(SPECIES, work, first + 3 * LANES);
    IntVector b0 = IntVector.fromArray(SPECIES, work, second);
    IntVector b1 = IntVector.fromArray(SPECIES, work, second + LANES);
    IntVector b2 = IntVector.fromArray(SPECIES, work, second + 2 * LANES);
    IntVector b3 = IntVector.fromArray(SPECIES, work, second + 3 * LANES);
    if (smaller != Network.UNUSED) {
      a0.min(b0).intoArray(work, smaller);
      a1.min(b1).intoArray(work, smaller + LANES);
      a2.min(b2).intoArray(work, smaller + 2 * LANES);
      a3.min(b3).intoArray(work, smaller + 3 * LANES);
    }
    if (larger != Network.UNUSED) {
      a0.max(b0).intoArray(work, larger);
      a1.max(b1).intoArray(work, larger + LANES);
      a2.max(b2).intoArray(work, larger + 2 * LANES);
      a3.max(b3).intoArray(work, larger + 3 * LANES);
    }
  }
}
