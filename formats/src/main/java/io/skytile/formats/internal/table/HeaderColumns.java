package io.skytile.formats.internal.table;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.Metadata;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Values of each image's header, as the last columns of a table.
 *
 * @param numeric those of the keys whose columns hold numbers; the others hold text
 */
public record HeaderColumns(List<String> keys, Set<String> numeric) implements Serializable {
  public static final HeaderColumns NONE = new HeaderColumns(List.of(), Set.of());

  /** What one card can hold. */
  private static final int TEXT_SIZE = 68;

  private static final Pattern KEY = Pattern.compile("\\w[\\w .-]{0,59}");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([EeDd][-+]?\\d{1,3})?");

  /** Longer whole numbers are names, which a double would round. */
  private static final Pattern LONG_DIGITS = Pattern.compile("[-+]?\\d{16,}");

  /** The headers that decide the kinds of the columns, which are read only as far as needed. */
  public interface Samples {
    /** Empty after the last. */
    Optional<Metadata> next() throws IOException;
  }

  private record Value(String text, boolean quoted) {
    boolean isNumber() {
      return NUMBER.matcher(text).matches() && !LONG_DIGITS.matcher(text).matches();
    }
  }

  /** The keys of a list such as "EXPTIME,filter", in upper case and each once. */
  public static List<String> parse(String list) {
    List<String> keys = new ArrayList<>();
    for (String word : list.split(",", -1)) {
      String key = word.strip().toUpperCase(Locale.ROOT).replaceFirst("^HIERARCH +", "");
      if (!KEY.matcher(key).matches()) {
        throw new IllegalArgumentException("'" + word + "' is not the key of a header card");
      }
      keys.add(key);
    }
    return keys.stream().distinct().toList();
  }

  /** A column holds numbers if the first header that has its key has a number there. */
  public static HeaderColumns of(List<String> keys, Samples headers) throws IOException {
    Set<String> numeric = new HashSet<>();
    List<String> unseen = new ArrayList<>(keys);
    while (!unseen.isEmpty()) {
      Optional<Metadata> header = headers.next();
      if (header.isEmpty()) {
        break;
      }
      for (String key : List.copyOf(unseen)) {
        Optional<Value> value = find(header.get(), key);
        if (value.isPresent()) {
          unseen.remove(key);
          if (!value.get().quoted() && value.get().isNumber()) {
            numeric.add(key);
          }
        }
      }
    }
    return new HeaderColumns(List.copyOf(keys), Set.copyOf(numeric));
  }

  /** A table's own columns, and then these. One whose name is taken begins with HEADER_. */
  public List<Column> after(List<Column> own) {
    List<Column> all = new ArrayList<>(own);
    Set<String> taken = new HashSet<>();
    own.forEach(column -> taken.add(column.name().toUpperCase(Locale.ROOT)));
    taken.add(Column.FILE);
    for (String key : keys) {
      String name = key.replace(' ', '_');
      while (!taken.add(name)) {
        name = "HEADER_" + name;
      }
      boolean number = numeric.contains(key);
      all.add(
          new Column(
              name,
              number ? Column.Kind.PRECISE : Column.Kind.TEXT,
              number ? Column.ALL_DIGITS : TEXT_SIZE,
              "",
              List.of(),
              "From the header"));
    }
    return List.copyOf(all);
  }

  /** A text that changes whenever the layout of the rows does; empty without columns. */
  public String layout() {
    return String.join(
        ",",
        keys.stream().map(key -> key + (numeric.contains(key) ? " number" : " text")).toList());
  }

  /** An image's cells, each a Double or a String. {@code notes} is told of values that are lost. */
  public List<Object> cells(Metadata image, Consumer<String> notes) {
    List<Object> cells = new ArrayList<>();
    for (String key : keys) {
      Optional<Value> value = find(image, key);
      if (value.isEmpty()) {
        notes.accept("The column " + key + " is empty for images whose header lacks it.");
      }
      if (!numeric.contains(key)) {
        cells.add(fitted(key, value.map(Value::text).orElse(""), notes));
      } else if (value.isPresent() && value.get().isNumber()) {
        cells.add(Double.parseDouble(value.get().text().replaceFirst("[Dd]", "E")));
      } else {
        value.ifPresent(
            text -> notes.accept("The column " + key + " holds numbers, and is empty for text."));
        cells.add(Double.NaN);
      }
    }
    return cells;
  }

  private static String fitted(String key, String text, Consumer<String> notes) {
    int end = Math.min(text.length(), TEXT_SIZE);
    while (TableFormat.textSize(text.substring(0, end)) > TEXT_SIZE) {
      end--;
    }
    if (end < text.length()) {
      notes.accept("Values of " + key + " are cut to " + TEXT_SIZE + " characters.");
    }
    return text.substring(0, end);
  }

  /** A FITS card, or else an item of a TIFF's or ENVI's metadata. */
  private static Optional<Value> find(Metadata image, String key) {
    Cards header = Cards.of(image.cards());
    return header
        .text(key)
        .map(text -> new Value(text, header.isString(key)))
        .or(
            () ->
                image.items().entrySet().stream()
                    .filter(item -> item.getKey().equalsIgnoreCase(key))
                    .map(Map.Entry::getValue)
                    .map(text -> new Value(text.strip(), false))
                    .findFirst());
  }
}
