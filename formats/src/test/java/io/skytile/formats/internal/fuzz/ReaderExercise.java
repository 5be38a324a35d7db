package io.skytile.formats.internal.fuzz;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Calls everything that a job would call on an open file. */
final class ReaderExercise {
  private static final int SIDE = 64;
  private static final int BANDS = 3;

  private ReaderExercise() {}

  static void readAll(ImageFile file) throws IOException {
    try (file) {
      for (ImageInfo image : file.images()) {
        readValues(Cards.of(image.metadata().cards()));
        file.storage(image);
        ImageReader reader = file.reader(image);
        Window last = new Window(image.width() - 1, image.height() - 1, 1, 1);
        Window window = last.grow(SIDE - 1, SIDE - 1, image.bounds());
        int bands = Math.min(BANDS, image.bands());
        int count = (int) window.area() * bands;
        reader.read(window, image.bands() - bands, bands, new float[count]);
        reader.readStored(window, 0, bands, new byte[count * image.encoding().type().bytes()]);
        reader.layout().ranges(0, Math.min(reader.layout().rowStep(), image.height()));
      }
    } catch (UncheckedIOException ofLayout) {
      throw ofLayout.getCause();
    }
  }

  static void readValues(Cards cards) {
    for (String key : cards.keys()) {
      if (cards.integer(key).isPresent() && cards.number(key).isEmpty()) {
        throw new AssertionError(key + " is an integer but no number");
      }
    }
  }

  static void requireOneLine(BadInputException refusal) {
    if (refusal.getMessage().lines().count() != 1 || !refusal.file().startsWith("fuzz.")) {
      throw new AssertionError("A refusal is one line that names the file", refusal);
    }
  }
}
