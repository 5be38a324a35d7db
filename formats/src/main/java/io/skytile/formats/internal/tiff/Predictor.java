package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.SampleBytes;
import java.nio.ByteOrder;

/** TIFF's two predictors, on one row of a chunk. Rows come out, and go in, little-endian. */
final class Predictor {
  static final int NONE = 1;
  static final int HORIZONTAL = 2;
  static final int FLOATING_POINT = 3;

  private final int kind;
  private final int size;
  private final int stride;
  private final int rowBytes;
  private byte[] planes = new byte[0];

  /**
   * Works across the chunk's whole width, padding included.
   *
   * @param size of a sample, in bytes
   * @param stride the bands in a chunk: each is predicted from itself
   */
  Predictor(int kind, int size, int stride, int rowBytes) {
    this.kind = kind;
    this.size = size;
    this.stride = stride;
    this.rowBytes = rowBytes;
  }

  void undo(byte[] row, int at, ByteOrder order) {
    if (kind == HORIZONTAL) {
      if (order == ByteOrder.BIG_ENDIAN) {
        SampleBytes.swapWords(row, at, size, row, at, rowBytes);
      }
      RunningSums.add(row, at, at + rowBytes, size, stride);
    } else if (kind == FLOATING_POINT) {
      planes = SampleBytes.atLeast(planes, rowBytes);
      System.arraycopy(row, at, planes, 0, rowBytes);
      RunningSums.add(planes, 0, rowBytes, 1, stride);
      joinPlanes(row, at);
    }
  }

  void apply(byte[] row, int at) {
    planes = SampleBytes.atLeast(planes, rowBytes);
    if (kind == HORIZONTAL) {
      System.arraycopy(row, at, planes, 0, rowBytes);
      subtract(row, at, size);
    } else if (kind == FLOATING_POINT) {
      int count = rowBytes / size;
      for (int plane = 0; plane < size; plane++) {
        SampleBytes.copyStrided(
            row, at + size - 1 - plane, size, planes, plane * count, 1, 1, count);
      }
      subtract(row, at, 1);
    }
  }

  /** The floating-point predictor stores all most significant bytes first, and so on. */
  private void joinPlanes(byte[] row, int at) {
    int count = rowBytes / size;
    if (size == Float.BYTES) {
      byte[] in = planes;
      for (int i = 0; i < count; i++) {
        int high = in[i] << 24 | (in[count + i] & 0xFF) << 16;
        SampleBytes.putInt(
            row, at + 4 * i, high | (in[2 * count + i] & 0xFF) << 8 | in[3 * count + i] & 0xFF);
      }
      return;
    }
    for (int plane = 0; plane < size; plane++) {
      SampleBytes.copyStrided(planes, plane * count, 1, row, at + size - 1 - plane, size, 1, count);
    }
  }

  /** Writes the differences of {@link #planes}, in words of {@code word} bytes. */
  private void subtract(byte[] row, int at, int word) {
    byte[] in = planes;
    int back = word * stride;
    System.arraycopy(in, 0, row, at, back);
    if (word == 1) {
      for (int i = back; i < rowBytes; i++) {
        row[at + i] = (byte) (in[i] - in[i - back]);
      }
    } else if (word == 2) {
      for (int i = back; i < rowBytes; i += 2) {
        SampleBytes.putShort(
            row, at + i, SampleBytes.getShort(in, i) - SampleBytes.getShort(in, i - back));
      }
    } else if (word == 4) {
      for (int i = back; i < rowBytes; i += 4) {
        SampleBytes.putInt(
            row, at + i, SampleBytes.getInt(in, i) - SampleBytes.getInt(in, i - back));
      }
    } else {
      for (int i = back; i < rowBytes; i += 8) {
        SampleBytes.putLong(
            row, at + i, SampleBytes.getLong(in, i) - SampleBytes.getLong(in, i - back));
      }
    }
  }
}
