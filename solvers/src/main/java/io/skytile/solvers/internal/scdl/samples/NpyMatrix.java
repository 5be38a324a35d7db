package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.npy.NpyArray;
import java.io.IOException;

/** An array of numpy's. With three axes it is a stack of patches, each of which is a row. */
record NpyMatrix(NpyArray array) implements SampleMatrix {
  static NpyMatrix of(ByteSource source) throws IOException {
    NpyArray array = NpyArray.of(source);
    if (array.shape().size() < 2
        || array.shape().size() > 3
        || array.rowLength() > Integer.MAX_VALUE) {
      throw new BadInputException(
          source.name(), "its shape is " + array.shape(), "Save a matrix with one sample a row.");
    }
    return new NpyMatrix(array);
  }

  @Override
  public int rows() {
    return array.shape().get(0);
  }

  @Override
  public int columns() {
    return (int) array.rowLength();
  }

  /** A stack stays as it is. */
  @Override
  public SampleMatrix transposed() {
    return array.shape().size() == 2 ? new NpyMatrix(array.transposed()) : this;
  }

  @Override
  public float[] read(ByteSource source, int first, int count) throws IOException {
    float[] values = new float[Math.multiplyExact(count, columns())];
    array.read(source, first, count, values);
    return values;
  }
}
