package io.skytile.solvers.internal.pca;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Bands as users write them: 1-based numbers and inclusive ranges, such as 1-3,105-115,200. */
public final class BandList {
  private static final Pattern RANGE =
      Pattern.compile("(\\d{1,9})(?:\\s*[-\u2013]\\s*(\\d{1,9}))?");

  private record Range(int first, int last) {}

  private final List<Range> ranges = new ArrayList<>();

  private BandList() {}

  /** Also takes the word "none". */
  public static BandList parse(String text) {
    BandList list = new BandList();
    if (text.strip().equalsIgnoreCase("none")) {
      return list;
    }
    for (String word : text.strip().split("\\s*,\\s*")) {
      Matcher range = RANGE.matcher(word);
      if (!range.matches()) {
        throw new IllegalArgumentException(
            "'" + word + "' is not a band or a range; write 1-3,105-115");
      }
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first < 1 || last < first) {
        throw new IllegalArgumentException(
            "'" + word + "' names no band; they count upward from 1");
      }
      list.ranges.add(new Range(first, last));
    }
    return list;
  }

  /** Names ascending 0-based bands for a message, as in "bands 1-3,7". */
  static String describe(int[] bands) {
    List<String> words = new ArrayList<>();
    for (int start = 0; start < bands.length; ) {
      int end = start;
      while (end + 1 < bands.length && bands[end + 1] == bands[end] + 1) {
        end++;
      }
      words.add((bands[start] + 1) + (end == start ? "" : "-" + (bands[end] + 1)));
      start = end + 1;
    }
    return (bands.length == 1 ? "band " : "bands ") + String.join(",", words);
  }

  /** Whether a 0-based band is listed. */
  boolean contains(int band) {
    return ranges.stream().anyMatch(range -> band >= range.first - 1 && band < range.last);
  }

  /** The highest number in the list, or 0. */
  int highest() {
    return ranges.stream().mapToInt(Range::last).max().orElse(0);
  }
}
