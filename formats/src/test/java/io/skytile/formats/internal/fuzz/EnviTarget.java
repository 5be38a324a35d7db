package io.skytile.formats.internal.fuzz;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.envi.EnviFile;
import io.skytile.formats.internal.io.ByteSources;
import java.io.IOException;

/** A Jazzer target: any bytes either read as an ENVI header or are refused in one line. */
public final class EnviTarget {
  private static final byte[] DATA = new byte[4096];

  private EnviTarget() {}

  public static void fuzzerTestOneInput(byte[] header) throws IOException {
    try {
      ReaderExercise.readAll(
          EnviFile.open(ByteSources.of("fuzz.hdr", header), ByteSources.of("fuzz.img", DATA)));
    } catch (BadInputException refusal) {
      ReaderExercise.requireOneLine(refusal);
    }
  }
}
