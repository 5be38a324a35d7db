package io.skytile.solvers.internal.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/**
 * One operand's memory outside the heap. Given an array, the bindings would allocate and copy all
 * of it, both ways, at each call; this copies only the view, into memory that stays in cache.
 */
final class Staging {
  private static final int LINE_BYTES = 64;

  private ByteBuffer memory = ByteBuffer.allocateDirect(0);

  /** The distance between the staged rows (or columns) of that length: whole cache lines. */
  static int lead(int length, int elementBytes) {
    int perLine = LINE_BYTES / elementBytes;
    // An odd number of lines keeps successive rows out of one cache set.
    return (((length + perLine - 1) / perLine) | 1) * perLine;
  }

  static int lead(FloatMatrix m) {
    return lead(m.rowMajor() ? m.columns() : m.rows(), Float.BYTES);
  }

  static int lead(DoubleMatrix m) {
    return lead(m.rowMajor() ? m.columns() : m.rows(), Double.BYTES);
  }

  /** Room for the matrix in its own order, filled if {@code read}. */
  FloatBuffer stage(FloatMatrix matrix, boolean read) {
    FloatMatrix m = matrix.rowMajor() ? matrix : matrix.transposed();
    int lead = lead(matrix);
    FloatBuffer buffer = reserve((long) m.rows() * lead * Float.BYTES).asFloatBuffer();
    for (int i = 0; read && m.columns() > 0 && i < m.rows(); i++) {
      buffer.put(i * lead, m.data(), m.offset() + i * m.rowStep(), m.columns());
    }
    return buffer;
  }

  DoubleBuffer stage(DoubleMatrix matrix, boolean read) {
    DoubleMatrix m = matrix.rowMajor() ? matrix : matrix.transposed();
    int lead = lead(matrix);
    DoubleBuffer buffer = reserve((long) m.rows() * lead * Double.BYTES).asDoubleBuffer();
    for (int i = 0; read && m.columns() > 0 && i < m.rows(); i++) {
      buffer.put(i * lead, m.data(), m.offset() + i * m.rowStep(), m.columns());
    }
    return buffer;
  }

  /** Copies a staged result back. */
  static void fetch(FloatBuffer buffer, FloatMatrix m) {
    int lead = lead(m);
    for (int i = 0; m.columns() > 0 && i < m.rows(); i++) {
      buffer.get(i * lead, m.data(), m.offset() + i * m.rowStep(), m.columns());
    }
  }

  /** All of it, or its upper triangle. */
  static void fetch(DoubleBuffer buffer, DoubleMatrix m, boolean upper) {
    int lead = lead(m);
    for (int i = 0; m.columns() > 0 && i < m.rows(); i++) {
      int first = upper ? i : 0;
      buffer.get(
          i * lead + first, m.data(), m.offset() + i * m.rowStep() + first, m.columns() - first);
    }
  }

  /** At least so many bytes, aligned to a cache line. */
  ByteBuffer reserve(long bytes) {
    if (memory.capacity() < bytes) {
      memory =
          ByteBuffer.allocateDirect(Math.toIntExact(bytes + 2 * LINE_BYTES))
              .alignedSlice(LINE_BYTES);
    }
    return memory.order(ByteOrder.nativeOrder());
  }
}
