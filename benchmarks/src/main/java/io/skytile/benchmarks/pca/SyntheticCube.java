package io.skytile.benchmarks.pca;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;

/** An ENVI cube of int16 in BIP order, whose data file is also what the numpy peer reads. */
record SyntheticCube(Path file, int rows) {
  static final int BANDS = 187;
  static final int COMPONENTS = 100;
  static final int WIDTH = 1024;

  private static final int ROW_BYTES = 2 * BANDS * WIDTH;
  private static final int DISTINCT_ROWS = 61;

  /** Random mixtures of a few spectra, with noise. The rows repeat, to be quick to write. */
  static SyntheticCube write(Path file, double gigabytes) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[][] spectra = new double[6][];
    Arrays.setAll(spectra, k -> random.doubles(BANDS, 0, 3000.0 / (k + 1)).toArray());
    ByteBuffer distinct =
        ByteBuffer.allocate(DISTINCT_ROWS * ROW_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    while (distinct.hasRemaining()) {
      double[] shares = random.doubles(spectra.length).toArray();
      for (int band = 0; band < BANDS; band++) {
        double value = random.nextInt(40);
        for (int k = 0; k < shares.length; k++) {
          value += shares[k] * spectra[k][band];
        }
        distinct.putShort((short) value);
      }
    }
    int rows = (int) Math.ceil(gigabytes * 1e9 / ROW_BYTES);
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int row = 0; row < rows; row++) {
        out.write(distinct.array(), row % DISTINCT_ROWS * ROW_BYTES, ROW_BYTES);
      }
    }
    Files.writeString(
        Path.of(file + ".hdr"),
        "ENVI\nsamples = "
            + WIDTH
            + "\nlines = "
            + rows
            + "\nbands = "
            + BANDS
            + "\ndata type = 2\nbyte order = 0\ninterleave = bip\n");
    return new SyntheticCube(file, rows);
  }

  /** Half a Gram matrix in double precision, and the projection in single. */
  double gigaflops() {
    return gramGigaflops() + 2e-9 * rows * WIDTH * BANDS * COMPONENTS;
  }

  double gramGigaflops() {
    return 1e-9 * rows * WIDTH * BANDS * (BANDS + 1);
  }
}
