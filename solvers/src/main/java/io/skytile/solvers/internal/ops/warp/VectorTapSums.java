package io.skytile.solvers.internal.ops.warp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link TapSums}. One vector holds the taps along one axis of one pixel. */
final class VectorTapSums {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_256;
  private static final int LANES = WeightTable.LANES;

  private VectorTapSums() {}

  /** Sets each pixel's lanes to its weights. */
  static void weights(WeightTable table, float[] fractions, int count, float[] lanes) {
    for (int i = 0; i < count; i++) {
      weightsAt(table, fractions[i]).intoArray(lanes, i * LANES);
    }
  }

  /** Multiplies each pixel's lanes by its weights. */
  static void weigh(WeightTable table, float[] fractions, int count, float[] lanes) {
    for (int i = 0; i < count; i++) {
      weightsAt(table, fractions[i])
          .mul(FloatVector.fromArray(SPECIES, lanes, i * LANES))
          .intoArray(lanes, i * LANES);
    }
  }

  private static FloatVector weightsAt(WeightTable table, float fraction) {
    int entry = table.entry(fraction);
    return FloatVector.fromArray(SPECIES, table.entries, entry + LANES)
        .mul(FloatVector.broadcast(SPECIES, table.rest(fraction)))
        .add(FloatVector.fromArray(SPECIES, table.entries, entry));
  }

  /** Replaces each pixel's row weights with the sums down its columns of taps. */
  static void columns(
      float[] pixels, int start, int width, int rows, int[] offsets, int count, float[] lanes) {
    if (rows == 6) {
      sixRows(pixels, start, width, offsets, count, lanes);
    } else if (rows == 4) {
      fourRows(pixels, start, width, offsets, count, lanes);
    } else {
      for (int i = 0; i < count; i++) {
        if (offsets[i] >= 0) {
          anyRows(pixels, start + offsets[i], width, rows, lanes, i * LANES);
        }
      }
    }
  }

  /** The usual kernels are written out, since a loop this short costs more than its work. */
  private static void sixRows(
      float[] pixels, int start, int width, int[] offsets, int count, float[] lanes) {
    for (int i = 0; i < count; i++) {
      if (offsets[i] >= 0) {
        int at = start + offsets[i];
        int to = i * LANES;
        term(pixels, at, lanes[to])
            .add(term(pixels, at + width, lanes[to + 1]))
            .add(term(pixels, at + 2 * width, lanes[to + 2]))
            .add(term(pixels, at + 3 * width, lanes[to + 3]))
            .add(term(pixels, at + 4 * width, lanes[to + 4]))
            .add(term(pixels, at + 5 * width, lanes[to + 5]))
            .intoArray(lanes, to);
      }
    }
  }

  private static void fourRows(
      float[] pixels, int start, int width, int[] offsets, int count, float[] lanes) {
    for (int i = 0; i < count; i++) {
      if (offsets[i] >= 0) {
        int at = start + offsets[i];
        int to = i * LANES;
        term(pixels, at, lanes[to])
            .add(term(pixels, at + width, lanes[to + 1]))
            .add(term(pixels, at + 2 * width, lanes[to + 2]))
            .add(term(pixels, at + 3 * width, lanes[to + 3]))
            .intoArray(lanes, to);
      }
    }
  }

  private static void anyRows(float[] pixels, int at, int width, int rows, float[] lanes, int to) {
    FloatVector sum = term(pixels, at, lanes[to]);
    for (int row = 1; row < rows; row++) {
      sum = sum.add(term(pixels, at + row * width, lanes[to + row]));
    }
    sum.intoArray(lanes, to);
  }

  private static FloatVector term(float[] pixels, int at, float weight) {
    return FloatVector.fromArray(SPECIES, pixels, at).mul(FloatVector.broadcast(SPECIES, weight));
  }
}
