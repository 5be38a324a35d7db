package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.npy.NpyArray;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A file of samples, one a row of its matrix. */
record MatrixFile(String name, Path path, Spread spread, SampleMatrix matrix)
    implements Serializable {
  static MatrixFile of(InputFile input, Configuration conf, Consumer<String> notes)
      throws IOException {
    try (ByteSource source = ByteSources.open(input.entry().path(), conf)) {
      SampleMatrix matrix =
          NpyArray.matches(source) ? NpyMatrix.of(source) : CsvMatrix.of(source, notes);
      return new MatrixFile(input.name(), input.entry().path(), new Spread(input.entry()), matrix);
    }
  }

  MatrixFile transposed() {
    return new MatrixFile(name, path, spread, matrix.transposed());
  }

  /** A run of samples, all finite. */
  float[] read(Configuration conf, int first, int count) throws IOException {
    float[] values;
    try (ByteSource source = ByteSources.open(path, conf)) {
      values = matrix.read(source, first, count);
    }
    for (int i = 0; i < values.length; i++) {
      if (!Float.isFinite(values[i])) {
        throw new BadInputException(
            name,
            "value %d of sample %d (both from 1) is not finite"
                .formatted(i % matrix.columns() + 1, first + i / matrix.columns() + 1),
            "Remove that sample from both files.");
      }
    }
    return values;
  }
}
