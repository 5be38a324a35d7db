package io.skytile.formats.internal.coordinates;

import java.util.List;
import java.util.Optional;

/** Reads and edits single FITS cards, leaving all others exactly as they are. */
public final class CardText {
  public static final int LENGTH = 80;

  private static final int KEYWORD_LENGTH = 8;
  private static final int VALUE_START = 10;

  private CardText() {}

  public static String keyword(String card) {
    return card.substring(0, Math.min(KEYWORD_LENGTH, card.length())).strip();
  }

  public static Optional<String> find(List<String> cards, String keyword) {
    return cards.stream()
        .filter(card -> card.startsWith(keyword) && keyword(card).equals(keyword))
        .findFirst();
  }

  /** The card's number, or NaN. */
  public static double number(String card) {
    try {
      return Double.parseDouble(valueField(card).split("/", -1)[0].strip().replace('D', 'E'));
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  /** The card's string, without its quotes and trailing blanks. */
  public static String text(String card) {
    String field = valueField(card).strip();
    if (!field.startsWith("'")) {
      return field.split("/", -1)[0].strip();
    }
    StringBuilder text = new StringBuilder();
    for (int i = 1; i < field.length(); i++) {
      if (field.charAt(i) == '\'' && !field.startsWith("'", ++i)) {
        break;
      }
      text.append(field.charAt(i));
    }
    return text.toString().stripTrailing();
  }

  public static String ofNumber(String keyword, String value) {
    return pad(keyword, KEYWORD_LENGTH) + pad("= " + rightAligned(value), LENGTH - KEYWORD_LENGTH);
  }

  /** Takes printable ASCII that is short enough for one card. */
  public static String ofText(String keyword, String text) {
    return pad("%-8s= '%-8s'".formatted(keyword, text.replace("'", "''")), LENGTH);
  }

  /** The card with another number and the same comment. */
  public static String withNumber(String card, String value) {
    int slash = card.indexOf('/');
    String comment = slash < 0 ? "" : " " + card.substring(slash);
    return pad(ofNumber(keyword(card), value).stripTrailing() + comment, LENGTH);
  }

  /** Cuts or fills to {@code length}. */
  public static String pad(String text, int length) {
    return (text + " ".repeat(length)).substring(0, length);
  }

  private static String rightAligned(String digits) {
    return " ".repeat(Math.max(0, 20 - digits.length())) + digits;
  }

  private static String valueField(String card) {
    return card.length() < VALUE_START ? "" : card.substring(VALUE_START - 1);
  }

  /** Adds the text in as many cards as it takes, each after a prefix of one length. */
  public static void wrap(String first, String later, String text, List<String> cards) {
    int room = LENGTH - first.length();
    for (int i = 0; i < text.length(); i += room) {
      String part = text.substring(i, Math.min(text.length(), i + room));
      cards.add(pad((i == 0 ? first : later) + part, LENGTH));
    }
  }

  public static void addIfAbsent(List<String> cards, String keyword, String number) {
    if (find(cards, keyword).isEmpty()) {
      cards.add(ofNumber(keyword, number));
    }
  }
}
