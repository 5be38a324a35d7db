package io.skytile.formats.internal.fuzz;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.envi.EnviFile;
import io.skytile.formats.internal.io.MemorySource;
import java.io.IOException;

/** A Jazzer target: any bytes either read as an ENVI header or are refused in one line. */
public final class EnviTarget {
  private static final byte[] DATA = new byte[4096];

  private EnviTarget() {}

  public static void fuzzerTestOneInput(byte[] header) throws IOException {
    try {
      ReaderExercise.readAll(
          EnviFile.open(new MemorySource("fuzz.hdr", header), new MemorySource("fuzz.img", DATA)));
    } catch (BadInputException refusal) {
      ReaderExercise.requireOneLine(refusal);
    }
  }
}
