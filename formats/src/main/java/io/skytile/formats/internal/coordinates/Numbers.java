package io.skytile.formats.internal.coordinates;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Numbers in the text of headers. */
public final class Numbers {
  private static final double EXACT_INTEGERS = 1e15;

  private Numbers() {}

  /** The number as C or Java would print it, or {@code absent} if the text is none. */
  public static double parse(String text, double absent) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (word.matches("[+-]?(nan.*|1\\.#(qnan|snan|ind)0*)")) {
      return Double.NaN;
    }
    if (word.matches("[+-]?(inf|infinity|1\\.#inf0*)")) {
      return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    try {
      return word.isEmpty() ? absent : Double.parseDouble(word);
    } catch (NumberFormatException notANumber) {
      return absent;
    }
  }

  /** Text that parses back to the same number. */
  public static String format(double value) {
    return value == Math.rint(value) && Math.abs(value) < EXACT_INTEGERS
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** Comma-separated numbers; NaN for each word that is none. */
  public static List<Double> parseAll(String text) {
    return words(text).stream().map(word -> parse(word, Double.NaN)).toList();
  }

  public static String formatAll(Stream<? extends Number> values) {
    return values.map(value -> format(value.doubleValue())).collect(Collectors.joining(", "));
  }

  /** The stripped words between commas; none in blank text. */
  public static List<String> words(String text) {
    return text.isBlank()
        ? List.of()
        : Arrays.stream(text.split(",", -1)).map(String::strip).toList();
  }

  public static <T> T at(List<T> values, int index, T absent) {
    return index < values.size() ? values.get(index) : absent;
  }
}
