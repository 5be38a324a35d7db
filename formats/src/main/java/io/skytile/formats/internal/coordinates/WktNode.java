package io.skytile.formats.internal.coordinates;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One bracketed node of well-known text, in any of its dialects.
 *
 * @param words its own texts and numbers, without quotes
 */
record WktNode(String keyword, List<String> words, List<WktNode> children) {
  private static final Pattern TOKEN =
      Pattern.compile("\"([^\"]*+)\"|(\\w++)\\s*+[\\[(]|([\\])])|[^\\s,\"\\[\\]()]++");
  private static final int MOST_DEPTH = 32;

  /** A nameless node that holds the text's own. Broken text gives what could be read of it. */
  static WktNode parse(String text) {
    return read("", TOKEN.matcher(text), 0);
  }

  private static WktNode read(String keyword, Matcher token, int depth) {
    List<String> words = new ArrayList<>();
    List<WktNode> children = new ArrayList<>();
    while (depth < MOST_DEPTH && token.find() && token.group(3) == null) {
      if (token.group(2) == null) {
        words.add(token.group(1) == null ? token.group() : token.group(1));
      } else {
        children.add(read(token.group(2).toUpperCase(Locale.ROOT), token, depth + 1));
      }
    }
    return new WktNode(keyword, words, children);
  }

  /** The nodes below this one whose keyword fits a pattern, in the order of the text. */
  Stream<WktNode> all(String pattern) {
    return children.stream()
        .flatMap(child -> child.keyword.matches(pattern) ? Stream.of(child) : child.all(pattern));
  }

  Optional<WktNode> find(String pattern) {
    return all(pattern).findFirst();
  }

  /** Like {@link #find}, among this node's own children. */
  Optional<WktNode> child(String pattern) {
    return children.stream().filter(child -> child.keyword.matches(pattern)).findFirst();
  }

  String name() {
    return Numbers.at(words, 0, "");
  }

  double number(int index, double absent) {
    return Numbers.parse(Numbers.at(words, index, ""), absent);
  }

  /** The node's own EPSG code, or 0. */
  int epsg() {
    return child("AUTHORITY|ID")
        .filter(id -> id.name().equalsIgnoreCase("EPSG"))
        .map(id -> (int) id.number(1, 0))
        .orElse(0);
  }

  Optional<WktNode> horizontal() {
    return find("PROJCS|PROJCRS|PROJECTEDCRS|GEOGCS|GEOGCRS|GEODCRS|GEOGRAPHICCRS|GEODETICCRS");
  }

  Optional<WktNode> vertical() {
    return find("VERT_CS|VERTCS|VERTCRS|VERTICALCRS");
  }

  boolean isProjected() {
    return keyword.startsWith("PROJ");
  }
}
