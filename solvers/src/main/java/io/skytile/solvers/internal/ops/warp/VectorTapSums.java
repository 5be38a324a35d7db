package io.skytile.solvers.internal.ops.warp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link TapSums}. One vector holds the taps along one axis of one pixel. No
 * method takes or returns a vector, which the JIT would box wherever it declines to inline.
 */
final class VectorTapSums {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_256;
  private static final int LANES = WeightTable.LANES;

  private VectorTapSums() {}

  /** Sets each pixel's lanes to its weights. */
  static void weights(WeightTable table, float[] fractions, int count, float[] lanes) {
    for (int i = 0; i < count; i++) {
      int entry = table.entry(fractions[i]);
      float rest = table.rest(fractions[i]);
      FloatVector.fromArray(SPECIES, table.entries, entry + LANES)
          .mul(rest)
          .add(FloatVector.fromArray(SPECIES, table.entries, entry))
          .intoArray(lanes, i * LANES);
    }
  }

  /** Replaces each pixel's row weights with the sums down its columns, times {@code across}. */
  static void columns(
      float[] pixels,
      int start,
      int width,
      int rows,
      RowPositions at,
      float[] lanes,
      float[] across) {
    if (rows == 6) {
      sixRows(pixels, start, width, at, lanes, across);
    } else if (rows == 4) {
      fourRows(pixels, start, width, at, lanes, across);
    } else {
      for (int i = 0; i < at.count; i++) {
        if (at.offsets[i] >= 0) {
          anyRows(pixels, start + at.offsets[i], width, rows, lanes, across, i * LANES);
        }
      }
    }
  }

  /** The usual kernels are written out, since a loop this short costs more than its work. */
  private static void sixRows(
      float[] pixels, int start, int width, RowPositions at, float[] lanes, float[] across) {
    int[] offsets = at.offsets;
    for (int i = 0, count = at.count; i < count; i++) {
      if (offsets[i] >= 0) {
        int first = start + offsets[i];
        int to = i * LANES;
        FloatVector.fromArray(SPECIES, pixels, first)
            .mul(lanes[to])
            .add(FloatVector.fromArray(SPECIES, pixels, first + width).mul(lanes[to + 1]))
            .add(FloatVector.fromArray(SPECIES, pixels, first + 2 * width).mul(lanes[to + 2]))
            .add(FloatVector.fromArray(SPECIES, pixels, first + 3 * width).mul(lanes[to + 3]))
            .add(FloatVector.fromArray(SPECIES, pixels, first + 4 * width).mul(lanes[to + 4]))
            .add(FloatVector.fromArray(SPECIES, pixels, first + 5 * width).mul(lanes[to + 5]))
            .mul(FloatVector.fromArray(SPECIES, across, to))
            .intoArray(lanes, to);
      }
    }
  }

  private static void fourRows(
      float[] pixels, int start, int width, RowPositions at, float[] lanes, float[] across) {
    int[] offsets = at.offsets;
    for (int i = 0, count = at.count; i < count; i++) {
      if (offsets[i] >= 0) {
        int first = start + offsets[i];
        int to = i * LANES;
        FloatVector.fromArray(SPECIES, pixels, first)
            .mul(lanes[to])
            .add(FloatVector.fromArray(SPECIES, pixels, first + width).mul(lanes[to + 1]))
            .add(FloatVector.fromArray(SPECIES, pixels, first + 2 * width).mul(lanes[to + 2]))
            .add(FloatVector.fromArray(SPECIES, pixels, first + 3 * width).mul(lanes[to + 3]))
            .mul(FloatVector.fromArray(SPECIES, across, to))
            .intoArray(lanes, to);
      }
    }
  }

  private static void anyRows(
      float[] pixels, int first, int width, int rows, float[] lanes, float[] across, int to) {
    FloatVector sum = FloatVector.fromArray(SPECIES, pixels, first).mul(lanes[to]);
    for (int row = 1; row < rows; row++) {
      sum =
          sum.add(FloatVector.fromArray(SPECIES, pixels, first + row * width).mul(lanes[to + row]));
    }
    sum.mul(FloatVector.fromArray(SPECIES, across, to)).intoArray(lanes, to);
  }
}
