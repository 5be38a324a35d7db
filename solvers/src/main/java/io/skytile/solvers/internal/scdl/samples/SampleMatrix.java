package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.io.Serializable;

/** The layout of a matrix of numbers in a file. */
interface SampleMatrix extends Serializable {
  int rows();

  int columns();

  SampleMatrix transposed();

  /** So many rows, row after row. */
  float[] read(ByteSource source, int first, int count) throws IOException;
}
