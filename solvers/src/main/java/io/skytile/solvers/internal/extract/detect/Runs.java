package io.skytile.solvers.internal.extract.detect;

import java.io.Serializable;
import java.util.Arrays;

/** A growing list of horizontal runs of pixels, each with the index of its first pixel's values. */
public final class Runs implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int FIELDS = 4;

  private int[] data = new int[4 * FIELDS];
  private int size;

  public int size() {
    return size;
  }

  /** Drops the runs from this index on. */
  void truncate(int newSize) {
    size = newSize;
  }

  /** Adds room for runs that {@link #set} then fills. */
  void extend(int count) {
    size += count;
    if (size * FIELDS > data.length) {
      data = Arrays.copyOf(data, Math.multiplyExact(size + size / 2, FIELDS));
    }
  }

  void add(int y, int left, int right, int offset) {
    extend(1);
    int at = (size - 1) * FIELDS;
    data[at] = y;
    data[at + 1] = left;
    data[at + 2] = right;
    data[at + 3] = offset;
  }

  public void addAll(Runs source, int from, int to) {
    int first = size;
    extend(to - from);
    System.arraycopy(source.data, from * FIELDS, data, first * FIELDS, (to - from) * FIELDS);
  }

  void set(int run, Runs source, int sourceRun) {
    int to = run * FIELDS;
    int from = sourceRun * FIELDS;
    data[to] = source.data[from];
    data[to + 1] = source.data[from + 1];
    data[to + 2] = source.data[from + 2];
    data[to + 3] = source.data[from + 3];
  }

  public int y(int run) {
    return data[run * FIELDS];
  }

  int left(int run) {
    return data[run * FIELDS + 1];
  }

  /** The first column past the run. */
  int right(int run) {
    return data[run * FIELDS + 2];
  }

  int offset(int run) {
    return data[run * FIELDS + 3];
  }

  int endOffset(int run) {
    return offset(run) + right(run) - left(run);
  }

  long area(int from, int to) {
    long area = 0;
    for (int run = from; run < to; run++) {
      area += right(run) - left(run);
    }
    return area;
  }

  /** The place of the run's last pixel in raster order. */
  long lastPixel(int run) {
    return (long) y(run) << Integer.SIZE | (right(run) - 1);
  }
}
