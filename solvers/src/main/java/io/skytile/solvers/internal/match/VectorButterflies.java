package io.skytile.solvers.internal.match;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link Butterflies}. Each loop returns how many columns it did. */
final class VectorButterflies {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private VectorButterflies() {}

  static int split(double[] re, double[] im, int a, int b, int count, double cos, double sin) {
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += SPECIES.length()) {
      DoubleVector realA = DoubleVector.fromArray(SPECIES, re, a + i);
      DoubleVector realB = DoubleVector.fromArray(SPECIES, re, b + i);
      DoubleVector imaginaryA = DoubleVector.fromArray(SPECIES, im, a + i);
      DoubleVector imaginaryB = DoubleVector.fromArray(SPECIES, im, b + i);
      DoubleVector real = realA.sub(realB);
      DoubleVector imaginary = imaginaryA.sub(imaginaryB);
      realA.add(realB).intoArray(re, a + i);
      imaginaryA.add(imaginaryB).intoArray(im, a + i);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(re, b + i);
      real.mul(sin).add(imaginary.mul(cos)).intoArray(im, b + i);
    }
    return bound;
  }

  static int join(double[] re, double[] im, int a, int b, int count, double cos, double sin) {
    int bound = SPECIES.loopBound(count);
    for (int i = 0; i < bound; i += SPECIES.length()) {
      DoubleVector realB = DoubleVector.fromArray(SPECIES, re, b + i);
      DoubleVector imaginaryB = DoubleVector.fromArray(SPECIES, im, b + i);
      DoubleVector real = realB.mul(cos).sub(imaginaryB.mul(sin));
      DoubleVector imaginary = realB.mul(sin).add(imaginaryB.mul(cos));
      DoubleVector realA = DoubleVector.fromArray(SPECIES, re, a + i);
      DoubleVector imaginaryA = DoubleVector.fromArray(SPECIES, im, a + i);
      realA.sub(real).intoArray(re, b + i);
      imaginaryA.sub(imaginary).intoArray(im, b + i);
      realA.add(real).intoArray(re, a + i);
      imaginaryA.add(imaginary).intoArray(im, a + i);
    }
    return bound;
  }
}
