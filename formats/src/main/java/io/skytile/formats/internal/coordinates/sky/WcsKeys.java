package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.fits.Cards;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A header's WCS keys as WCSLIB reads them: old spellings count, and the last of two cards wins.
 */
final class WcsKeys {
  /** PC1_2, also as PC01_02 or PC001002; and so for CD and PV. */
  private static final Pattern INDEXED =
      Pattern.compile("(PC|CD|PV)(?:(\\d{1,2})_(\\d{1,3})|(0\\d\\d)(0\\d\\d))");

  private final Cards forwards;
  private final Cards backwards;

  /** From a key's standard spelling to the header's. */
  private final SortedMap<Indexed, String> indexed =
      new TreeMap<>(
          Comparator.comparing(Indexed::family)
              .thenComparingInt(Indexed::axis)
              .thenComparingInt(Indexed::place));

  /** The parts of a key such as PV2_1. */
  private record Indexed(String family, int axis, int place) {}

  WcsKeys(Cards header) {
    forwards = header;
    backwards = header.reversed();
    for (String key : backwards.keys()) {
      if (key.startsWith("P") || key.startsWith("CD")) {
        index(key);
      }
    }
  }

  private void index(String key) {
    Matcher parts = INDEXED.matcher(key);
    if (parts.matches()) {
      int first = parts.group(2) != null ? 2 : 4;
      int axis = Integer.parseInt(parts.group(first));
      int place = Integer.parseInt(parts.group(first + 1));
      indexed.putIfAbsent(new Indexed(parts.group(1), axis, place), key);
    } else if (key.startsWith("PROJP") && key.length() == 6 && Character.isDigit(key.charAt(5))) {
      indexed.putIfAbsent(new Indexed("PV", latitudeAxis(), key.charAt(5) - '0'), key);
    }
  }

  /** The axis of declination, 1 or 2. */
  int latitudeAxis() {
    String first = text("CTYPE1");
    return first.startsWith("DEC-") || first.startsWith("LAT-", 1) ? 1 : 2;
  }

  int longitudeAxis() {
    return 3 - latitudeAxis();
  }

  Set<String> names() {
    return forwards.keys();
  }

  boolean has(String key) {
    return backwards.text(key).isPresent();
  }

  /** In upper case; empty if absent. */
  String text(String key) {
    return backwards.text(key).orElse("").strip().toUpperCase(Locale.ROOT);
  }

  /** As it is written, with the blanks that begin it; empty if absent. */
  String unstripped(String key) {
    return backwards.text(key).orElse("");
  }

  /** Empty also if the value is no number. */
  OptionalDouble ifNumber(String key) {
    return backwards.number(key);
  }

  double number(String key, double absent) throws UnusableWcsException {
    return has(key) ? number(key) : absent;
  }

  double number(String key) throws UnusableWcsException {
    return backwards
        .number(key)
        .orElseThrow(
            () ->
                new UnusableWcsException(
                    has(key) ? key + " is not a number" : "the WCS lacks " + key));
  }

  /** For keys of which some programs take the first card and others the last. */
  double undisputedNumber(String key) throws UnusableWcsException {
    if (!forwards.number(key).equals(backwards.number(key))) {
      throw new UnusableWcsException(key + " is given twice, with different values");
    }
    return number(key);
  }

  /** The values of one axis in a family such as PV, by their second index. */
  SortedMap<Integer, Double> row(String family, int axis) throws UnusableWcsException {
    SortedMap<Integer, Double> row = new TreeMap<>();
    for (Map.Entry<Indexed, String> key :
        indexed.subMap(new Indexed(family, axis, 0), new Indexed(family, axis + 1, 0)).entrySet()) {
      if (has(key.getValue())) {
        row.put(key.getKey().place(), number(key.getValue()));
      }
    }
    return row;
  }
}
