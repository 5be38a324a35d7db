package io.skytile.formats.internal.npy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The layout of a .npy file, which reads any run of rows. A row is one index of the first axis, and
 * arrives in C order whatever the order of the file.
 *
 * @param halfFloats whether the 16-bit samples are IEEE half-precision numbers
 * @param offset where the first sample lies
 */
public record NpyArray(
    List<Integer> shape,
    boolean fortranOrder,
    SampleType type,
    boolean halfFloats,
    boolean bigEndian,
    long offset)
    implements Serializable {
  private static final int CHUNK_SAMPLES = 1 << 14;

  public static boolean matches(ByteSource source) throws IOException {
    return NpyHeader.matches(source);
  }

  /** Refuses a file that is empty, cut short, or not an array of real numbers. */
  public static NpyArray of(ByteSource source) throws IOException {
    NpyArray array = NpyHeader.parse(source);
    double samples = array.shape.stream().mapToDouble(axis -> axis).reduce(1, (a, b) -> a * b);
    if (array.shape.isEmpty() || samples == 0) {
      throw new BadInputException(
          source.name(), "it holds no array, as its shape is " + array.shape, "Check the file.");
    }
    double needed = array.offset + samples * array.type.bytes();
    if (needed > source.length()) {
      throw new BadInputException(
          source.name(),
          "it is truncated: shape %s needs %d bytes, but it has %d"
              .formatted(array.shape, (long) needed, source.length()),
          "Copy it from its source again.");
    }
    return array;
  }

  /** The same file with its axes reversed, as by numpy's {@code .T}. */
  public NpyArray transposed() {
    List<Integer> reversed = new ArrayList<>(shape);
    Collections.reverse(reversed);
    return new NpyArray(List.copyOf(reversed), !fortranOrder, type, halfFloats, bigEndian, offset);
  }

  /** The same file with a new first axis of length 1. */
  public NpyArray asOneRow() {
    List<Integer> longer = new ArrayList<>(shape);
    longer.add(0, 1);
    return new NpyArray(List.copyOf(longer), fortranOrder, type, halfFloats, bigEndian, offset);
  }

  /** The samples in a row. */
  public long rowLength() {
    return shape.stream().skip(1).mapToLong(axis -> axis).reduce(1, (a, b) -> a * b);
  }

  /** The bytes that hold some rows. */
  public List<ByteRange> ranges(int firstRow, int rows) {
    long size = type.bytes();
    if (!fortranOrder) {
      long rowBytes = rowLength() * size;
      return List.of(new ByteRange(offset + firstRow * rowBytes, rows * rowBytes));
    }
    List<ByteRange> ranges = new ArrayList<>();
    for (long column = 0; column < rowLength(); column++) {
      ranges.add(new ByteRange(offset + (column * shape.get(0) + firstRow) * size, rows * size));
    }
    return ranges;
  }

  /** Fills the start of {@code out}, row after row. */
  public void read(ByteSource source, int firstRow, int rows, float[] out) throws IOException {
    Objects.checkFromIndexSize(firstRow, rows, shape.get(0));
    int size = type.bytes();
    int step = fortranOrder ? Math.toIntExact(rowLength()) : 1;
    List<ByteRange> ranges = ranges(firstRow, rows);
    double[] values = new double[(int) Math.min(CHUNK_SAMPLES, ranges.get(0).length() / size)];
    byte[] bytes = new byte[values.length * size];
    for (int run = 0; run < ranges.size(); run++) {
      ByteRange range = ranges.get(run);
      int length = Math.toIntExact(range.length() / size);
      for (int done = 0; done < length; done += values.length) {
        int count = Math.min(values.length, length - done);
        source.read(range.offset() + (long) done * size, bytes, 0, count * size);
        decode(bytes, values, count);
        int index = placeInRow(run) + done * step;
        for (int i = 0; i < count; i++) {
          out[index + i * step] = (float) values[i];
        }
      }
    }
  }

  /** Where the sample with this Fortran-order index within a row lies in C order. */
  private int placeInRow(int fortranIndex) {
    int place = 0;
    int rest = fortranIndex;
    for (int length : shape.subList(1, shape.size())) {
      place = place * length + rest % length;
      rest /= length;
    }
    return place;
  }

  private void decode(byte[] bytes, double[] values, int count) {
    ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    SampleDecoder.toDoubles(bytes, 0, order, Encoding.of(type), values, 0, count);
    for (int i = 0; halfFloats && i < count; i++) {
      values[i] = half((int) values[i]);
    }
  }

  private static double half(int bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 31 -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits >= 1 << 15 ? -magnitude : magnitude;
  }
}
