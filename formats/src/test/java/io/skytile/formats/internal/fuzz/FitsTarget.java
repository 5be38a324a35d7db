package io.skytile.formats.internal.fuzz;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.MemorySource;
import io.skytile.formats.internal.registry.ImageFiles;
import java.io.IOException;

/** A Jazzer target: any bytes either read as FITS or are refused in one line. */
public final class FitsTarget {
  private FitsTarget() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    if (bytes.length == 0 || bytes[0] != 'S') {
      return;
    }
    try {
      ReaderExercise.readAll(ImageFiles.open(new MemorySource("fuzz.fits", bytes)));
    } catch (BadInputException refusal) {
      ReaderExercise.requireOneLine(refusal);
    }
  }
}
