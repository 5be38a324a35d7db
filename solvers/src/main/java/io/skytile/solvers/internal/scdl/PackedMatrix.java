package io.skytile.solvers.internal.scdl;

import static io.skytile.solvers.internal.scdl.Blocks.ROW_GROUP;
import static io.skytile.solvers.internal.scdl.Blocks.WIDTH;

import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.io.Serializable;

/**
 * A matrix laid out for multiplying blocks: a group of rows at a time, column after column. These
 * products are too thin for OpenBLAS, which would copy and pack the matrix anew for each block.
 */
record PackedMatrix(int rows, int columns, float[] packed) implements Serializable {
  /** So many rows of the block stay in the first-level cache while all groups pass over them. */
  private static final int DEPTH = 128;

  static PackedMatrix of(DoubleMatrix matrix, double factor) {
    int columns = matrix.columns();
    float[] packed = new float[Blocks.padded(matrix.rows()) * columns];
    for (int row = 0; row < matrix.rows(); row++) {
      int start = row / ROW_GROUP * ROW_GROUP * columns + row % ROW_GROUP;
      for (int column = 0; column < columns; column++) {
        packed[start + column * ROW_GROUP] = (float) (factor * matrix.get(row, column));
      }
    }
    return new PackedMatrix(matrix.rows(), columns, packed);
  }

  /** out += this times block. */
  void addProduct(float[] block, float[] out) {
    if (!KernelChoice.AT_ONCE.useVector(block.length)) {
      plainAddProduct(block, out);
      return;
    }
    int slices = (columns + DEPTH - 1) / DEPTH;
    for (int slice = 0; slice < slices; slice++) {
      int first = columns * slice / slices;
      int depth = columns * (slice + 1) / slices - first;
      for (int row = 0; row < rows; row += ROW_GROUP) {
        for (int lane = 0; lane < WIDTH; lane += VectorSteps.TILE_WIDTH) {
          VectorSteps.addTile(
              packed,
              row * columns + first * ROW_GROUP,
              depth,
              block,
              first * WIDTH + lane,
              out,
              row * WIDTH + lane);
        }
      }
    }
  }

  void plainAddProduct(float[] block, float[] out) {
    for (int row = 0; row < rows; row++) {
      int start = row / ROW_GROUP * ROW_GROUP * columns + row % ROW_GROUP;
      for (int column = 0; column < columns; column++) {
        float factor = packed[start + column * ROW_GROUP];
        for (int lane = 0; lane < WIDTH; lane++) {
          out[row * WIDTH + lane] += factor * block[column * WIDTH + lane];
        }
      }
    }
  }
}
