package io.skytile.solvers.internal.pca;

import java.io.Serializable;
import java.util.BitSet;

/**
 * What the first pass learns of some regions.
 *
 * @param differences of neighbours along a row; of no bands unless the noise is wanted
 * @param seenBands positions, among the bands in use, that hold a value somewhere
 * @param usefulInputs those with a complete pixel
 */
record Survey(Moments spectra, Moments differences, BitSet seenBands, BitSet usefulInputs)
    implements Serializable {
  static Survey empty(int bands, boolean noise) {
    return new Survey(
        new Moments(bands), new Moments(noise ? bands : 0), new BitSet(), new BitSet());
  }

  void add(Survey other) {
    spectra.add(other.spectra);
    differences.add(other.differences);
    seenBands.or(other.seenBands);
    usefulInputs.or(other.usefulInputs);
  }
}
