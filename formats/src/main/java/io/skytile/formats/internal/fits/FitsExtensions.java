package io.skytile.formats.internal.fits;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Makes one FITS file of several that each hold one image. */
public final class FitsExtensions {
  private FitsExtensions() {}

  /** Copies a file of one two-dimensional image, as an extension. */
  public static void append(InputStream file, OutputStream out) throws IOException {
    List<String> cards = new ArrayList<>();
    for (String card = next(file); !card.startsWith("END     "); card = next(file)) {
      cards.add(card);
    }
    file.skipNBytes(CardList.padding((cards.size() + 1L) * CardList.CARD_LENGTH));
    // BITPIX, NAXIS and the two lengths follow SIMPLE.
    int mandatory = 5;
    out.write(
        new CardList()
            .string("XTENSION", "IMAGE")
            .addAll(cards.subList(1, mandatory))
            .integer("PCOUNT", 0)
            .integer("GCOUNT", 1)
            .addAll(
                cards.stream().skip(mandatory).filter(card -> !card.startsWith("EXTEND ")).toList())
            .end());
    file.transferTo(out);
  }

  private static String next(InputStream file) throws IOException {
    byte[] card = file.readNBytes(CardList.CARD_LENGTH);
    if (card.length < CardList.CARD_LENGTH) {
      throw new IOException("an image's header has no END");
    }
    return new String(card, StandardCharsets.US_ASCII);
  }
}
