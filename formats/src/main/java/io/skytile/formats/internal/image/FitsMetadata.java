package io.skytile.formats.internal.image;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Metadata to and from a FITS header. What FITS has no keyword for, such as a map projection,
 * travels as {@link Fields} in COMMENT cards, which every reader accepts and keeps.
 */
public final class FitsMetadata {
  private static final String FIELD_START = "COMMENT skytile: ";
  private static final String FIELD_REST = "COMMENT skytile+ ";
  private static final String HISTORY = "HISTORY ";
  private static final String UNIT = "BUNIT";

  /** Cards that tell how one file stores its pixels, and so hold for no other. */
  private static final Pattern STORAGE =
      Pattern.compile(
          "SIMPLE|XTENSION|BITPIX|NAXIS\\d*|EXTEND|PCOUNT|GCOUNT|GROUPS|BLOCKED|BSCALE|BZERO|Z?BLANK"
              + "|CHECKSUM|DATASUM|ZHECKSUM|ZDATASUM|END");

  private FitsMetadata() {}

  /** Undoes {@link #toCards}, except that history stays in its cards. */
  public static Metadata fromCards(List<String> header) {
    List<String> cards = new ArrayList<>();
    List<StringBuilder> lines = new ArrayList<>();
    for (String card : header) {
      if (card.startsWith(FIELD_START)) {
        lines.add(new StringBuilder());
      } else if (!card.startsWith(FIELD_REST) || lines.isEmpty()) {
        cards.add(card);
        continue;
      }
      String full = CardText.pad(card, CardText.LENGTH);
      lines.get(lines.size() - 1).append(full, FIELD_START.length(), CardText.LENGTH);
    }
    Map<String, String> fields = new HashMap<>();
    for (StringBuilder line : lines) {
      List<String> parts = List.of(line.toString().split("=", 2));
      fields.put(parts.get(0), Numbers.at(parts, 1, "").strip());
    }
    return Fields.restore(Metadata.NONE.withUnit(unit(cards)), fields).withCards(cards);
  }

  /** The image's own cards, then cards for the rest of its metadata. */
  public static List<String> toCards(Metadata metadata) {
    List<String> cards = new ArrayList<>(metadata.cards());
    if (!unit(cards).equals(metadata.unit())) {
      cards.removeIf(card -> CardText.keyword(card).equals(UNIT));
      String quoted = Escapes.ascii(metadata.unit()).replace("'", "''");
      String card = "BUNIT   = '%-8s'".formatted(quoted);
      if (!quoted.isEmpty() && card.length() <= CardText.LENGTH) {
        cards.add(CardText.pad(card, CardText.LENGTH));
      }
    }
    Metadata keep = Metadata.NONE.withUnit(unit(cards));
    for (String command : metadata.history()) {
      CardText.wrap(HISTORY, HISTORY, Escapes.ascii(command), cards);
      keep = keep.withHistory(command);
    }
    Fields.lost(metadata.withCards(List.of()), keep)
        .forEach(
            (name, value) -> CardText.wrap(FIELD_START, FIELD_REST, name + "=" + value, cards));
    return cards;
  }

  /** The metadata without the cards that tell how its FITS file stored the pixels. */
  public static Metadata withoutStorageCards(Metadata metadata) {
    return metadata.withCards(
        metadata.cards().stream()
            .filter(card -> !STORAGE.matcher(CardText.keyword(card)).matches())
            .toList());
  }

  private static String unit(List<String> cards) {
    return CardText.find(cards, UNIT).map(CardText::text).orElse("");
  }
}
