package io.skytile.solvers.testing;

import java.util.Random;

/** Seeded samples. */
public final class Noise {
  private Noise() {}

  /** Normal samples around 10 with deviation 1, of which a share is NaN. */
  public static float[] floats(int count, double missing, long seed) {
    Random random = new Random(seed);
    float[] samples = new float[count];
    for (int i = 0; i < count; i++) {
      samples[i] = random.nextDouble() < missing ? Float.NaN : (float) (10 + random.nextGaussian());
    }
    return samples;
  }

  public static double[] doubles(int count, long seed) {
    return new Random(seed).doubles(count).toArray();
  }
}
