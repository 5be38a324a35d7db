package io.skytile.formats.internal.fuzz;

import io.skytile.formats.internal.envi.EnviNames;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.io.TextFiles;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A Jazzer target for text: its decoding, and its lines as FITS cards and as file names. */
public final class TextTarget {
  private TextTarget() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    String text = TextFiles.decode(bytes);
    byte[] saved = ("\ufeff" + text).getBytes(StandardCharsets.UTF_8);
    boolean whole = StandardCharsets.UTF_8.newEncoder().canEncode(text) && text.indexOf('\0') < 0;
    if (whole && !TextFiles.decode(saved).equals(text)) {
      throw new AssertionError("The text changes when it is saved as UTF-8");
    }
    List<String> lines = text.lines().toList();
    ReaderExercise.readValues(Cards.of(lines));
    if (!lines.containsAll(EnviNames.dataFiles(lines))) {
      throw new AssertionError("A data file is not among the names");
    }
  }
}
