package io.skytile.formats.internal.fits;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The values of a FITS header. A value is parsed only when asked for, so a malformed card that
 * nobody needs does no harm.
 *
 * <p>Keys ignore letter case, and the first of two equal keys counts. The key of {@code HIERARCH
 * ESO DET CHIP = 1} is {@code ESO DET CHIP}; look-ups may add the prefix.
 */
public final class Cards {
  private static final int KEY_LENGTH = 8;
  private static final String HIERARCH = "HIERARCH ";
  private static final Set<String> COMMENTARY = Set.of("", "COMMENT", "HISTORY", "CONTINUE");

  private final List<String> cards;
  private final Map<String, Integer> places = new LinkedHashMap<>();

  private Cards(List<String> cards) {
    this.cards = cards;
    for (int place = 0; place < cards.size(); place++) {
      String key = keyOf(cards.get(place));
      if (!key.isEmpty()) {
        places.putIfAbsent(key, place);
      }
    }
  }

  /** Indexes cards of up to 80 characters. The list is not copied. */
  public static Cards of(List<String> cards) {
    return new Cards(cards);
  }

  /** The same cards from last to first, so that the last of two equal keys counts. */
  public Cards reversed() {
    List<String> backwards = new ArrayList<>(cards);
    Collections.reverse(backwards);
    return new Cards(backwards);
  }

  /** A card's key in upper case; empty if it has no value, as a comment or a continuation. */
  public static String keyOf(String card) {
    int equals = card.indexOf('=');
    if (equals > KEY_LENGTH && card.regionMatches(true, 0, HIERARCH, 0, HIERARCH.length())) {
      return normalise(card.substring(0, equals));
    }
    if (equals < 0 || equals > KEY_LENGTH + 1 || card.charAt(0) == ' ' && equals >= KEY_LENGTH) {
      return "";
    }
    String key = card.substring(0, equals).trim().toUpperCase(Locale.ROOT);
    return COMMENTARY.contains(key) || key.indexOf(' ') >= 0 ? "" : key;
  }

  private static String normalise(String key) {
    String upper = key.trim().toUpperCase(Locale.ROOT);
    String bare = upper.startsWith(HIERARCH) ? upper.substring(HIERARCH.length()).trim() : upper;
    return bare.contains("  ") ? String.join(" ", bare.split(" +")) : bare;
  }

  /** The keys of the cards that have a value, in header order. */
  public Set<String> keys() {
    return Collections.unmodifiableSet(places.keySet());
  }

  /**
   * A string without quotes and trailing spaces, joined with its CONTINUE cards; any other value as
   * it is written. Empty if the card is absent or its value is left undefined.
   */
  public Optional<String> text(String key) {
    Integer place = places.get(normalise(key));
    if (place == null) {
      return Optional.empty();
    }
    String card = cards.get(place);
    String field = card.substring(card.indexOf('=') + 1).trim();
    if (field.startsWith("'")) {
      return Optional.of(continued(unquote(field), place + 1));
    }
    int slash = field.indexOf('/');
    String value = (slash < 0 ? field : field.substring(0, slash)).trim();
    return value.isEmpty() ? Optional.empty() : Optional.of(value);
  }

  /** The value if it is a finite number, also with a Fortran exponent or in quotes. */
  public OptionalDouble number(String key) {
    Optional<BigDecimal> value = decimal(key);
    double number = value.isPresent() ? value.get().doubleValue() : Double.NaN;
    return Double.isFinite(number) ? OptionalDouble.of(number) : OptionalDouble.empty();
  }

  /** The exact value if it is a whole number of 64 bits, also when written as {@code -9999.0}. */
  public OptionalLong integer(String key) {
    Optional<BigDecimal> value = decimal(key);
    try {
      return value.isPresent()
          ? OptionalLong.of(value.get().longValueExact())
          : OptionalLong.empty();
    } catch (ArithmeticException notWhole) {
      return OptionalLong.empty();
    }
  }

  /** Whether the value stands in quotes. */
  public boolean isString(String key) {
    Integer place = places.get(normalise(key));
    String card = place == null ? "" : cards.get(place);
    return card.substring(card.indexOf('=') + 1).trim().startsWith("'");
  }

  /** Whether the value is the logical T. */
  public boolean isTrue(String key) {
    return text(key).orElse("").equalsIgnoreCase("T");
  }

  private Optional<BigDecimal> decimal(String key) {
    Optional<String> text = text(key);
    // A continued string may be long, and parsing is quadratic in the digits.
    if (text.isEmpty() || text.get().length() > Header.CARD_BYTES) {
      return Optional.empty();
    }
    try {
      return Optional.of(new BigDecimal(text.get().trim().replace('D', 'E').replace('d', 'E')));
    } catch (NumberFormatException notNumeric) {
      return Optional.empty();
    }
  }

  private String continued(String first, int next) {
    StringBuilder text = new StringBuilder(first);
    for (int place = next; place < cards.size(); place++) {
      String card = cards.get(place);
      String field = card.startsWith("CONTINUE") ? card.substring(KEY_LENGTH).trim() : "";
      if (text.isEmpty() || text.charAt(text.length() - 1) != '&' || !field.startsWith("'")) {
        break;
      }
      text.setLength(text.length() - 1);
      text.append(unquote(field));
    }
    return text.toString().stripTrailing();
  }

  /** A lone quote closes the string only before a comment or the end: some write 'O'Neil'. */
  private static String unquote(String field) {
    StringBuilder text = new StringBuilder();
    int firstLoneQuote = -1;
    for (int i = 1; i < field.length(); i++) {
      char next = field.charAt(i);
      if (next == '\'' && field.startsWith("'", i + 1)) {
        i++;
      } else if (next == '\'') {
        String rest = field.substring(i + 1).trim();
        if (rest.isEmpty() || rest.startsWith("/")) {
          return text.toString().stripTrailing();
        }
        firstLoneQuote = firstLoneQuote < 0 ? text.length() : firstLoneQuote;
      }
      text.append(next);
    }
    return text.substring(0, firstLoneQuote < 0 ? text.length() : firstLoneQuote).stripTrailing();
  }
}
