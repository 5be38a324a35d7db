package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.coordinates.CardText;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A header that is being written. Values take the standard's fixed format. */
public final class CardList {
  static final int CARD_LENGTH = 80;

  private final StringBuilder text = new StringBuilder();

  /** The start of the header of a primary HDU without data. */
  public static CardList emptyPrimary() {
    CardList cards = new CardList().literal("SIMPLE", "T");
    return cards.integer("BITPIX", 8).integer("NAXIS", 0).literal("EXTEND", "T");
  }

  /** The start of the header of a binary table. */
  public static CardList binaryTable(long rowBytes, long rows, long heapBytes, int fields) {
    CardList cards = new CardList().string("XTENSION", "BINTABLE");
    cards.integer("BITPIX", 8).integer("NAXIS", 2).integer("NAXIS1", rowBytes);
    cards.integer("NAXIS2", rows).integer("PCOUNT", heapBytes);
    return cards.integer("GCOUNT", 1).integer("TFIELDS", fields);
  }

  /** The bytes that fill the last block. */
  public static int padding(long length) {
    return Math.floorMod(-length, Header.BLOCK_BYTES);
  }

  static String padded(String text, int length) {
    return text + " ".repeat(Math.max(0, length - text.length()));
  }

  public CardList literal(String key, String value) {
    return add(CardText.ofNumber(key, value));
  }

  public CardList integer(String key, long value) {
    return literal(key, Long.toString(value));
  }

  public CardList real(String key, double value) {
    return value == (int) value ? integer(key, (int) value) : literal(key, Double.toString(value));
  }

  /** A short string without quotes in it. */
  public CardList string(String key, String value) {
    return add(padded(key, 8) + "= '" + padded(value, 8) + "'");
  }

  public CardList addAll(List<String> cards) {
    cards.forEach(this::add);
    return this;
  }

  private CardList add(String card) {
    text.append(padded(card, CARD_LENGTH));
    return this;
  }

  /** Adds END and fills the block. */
  public byte[] end() {
    add("END");
    text.append(" ".repeat(padding(text.length())));
    return text.toString().getBytes(StandardCharsets.US_ASCII);
  }
}
