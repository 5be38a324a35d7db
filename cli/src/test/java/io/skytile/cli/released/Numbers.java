package io.skytile.cli.released;

import java.util.regex.Pattern;

/** Parts a text's numbers from its words. */
final class Numbers {
  private static final Pattern NUMBER = Pattern.compile("\\s*-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?\\s*");

  private Numbers() {}

  static double[] in(String text) {
    return NUMBER.matcher(text).results().mapToDouble(n -> Double.parseDouble(n.group())).toArray();
  }

  static String without(String text) {
    return NUMBER.matcher(text).replaceAll("#");
  }
}
