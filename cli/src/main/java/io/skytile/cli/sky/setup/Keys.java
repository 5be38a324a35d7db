package io.skytile.cli.sky.setup;

import io.skytile.cli.sky.setup.SetupFiles.Text;
import io.skytile.formats.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a configuration file, and those of the command line over them. It remembers which
 * were asked for, so that no other goes unmentioned.
 *
 * <p>A wrong value is a BadInputException if a file holds it, else an IllegalArgumentException.
 */
final class Keys {
  private static final Pattern LINE = Pattern.compile("([^ =#]+)[ =]*(.*)");
  private static final Pattern BEFORE_COMMENT = Pattern.compile("(?:\"[^\"]*\"|[^ ]| +(?![ #]))*+");
  private static final Pattern NAME = Pattern.compile("\"([^\"]*)\"|'([^']*)'|[^, ][^,]*");
  private static final Pattern WORD = Pattern.compile("[^ ,;()\"']+");

  /** Line 0 stands for the command line. */
  private record Value(String text, int line) {}

  private final String file;
  private final Map<String, Value> values = new LinkedHashMap<>();
  private final Map<String, String> used = new TreeMap<>();
  private final Set<String> asked = new TreeSet<>();

  Keys(@Nullable Text text, Map<String, String> overrides) {
    this.file = text == null ? "" : text.name();
    List<String> lines = text == null ? List.of() : text.lines();
    for (int line = 0; line < lines.size(); line++) {
      Matcher code = BEFORE_COMMENT.matcher(lines.get(line).strip());
      Matcher parts = LINE.matcher(code.lookingAt() ? code.group() : "");
      if (parts.matches()) {
        put(parts.group(1), parts.group(2), line + 1);
      }
    }
    overrides.forEach((key, value) -> put(key, value, 0));
  }

  private void put(String key, String value, int line) {
    values.put(
        key.toUpperCase(Locale.ROOT), new Value(value.startsWith("#") ? "" : value.strip(), line));
  }

  boolean has(String key) {
    return values.containsKey(key) && !text(key).isEmpty();
  }

  boolean isOnCommandLine(String key) {
    Value value = values.get(key);
    return value != null && value.line() == 0;
  }

  /** Whether the file is a mere list of unknown words, as a .param file given by mistake is. */
  boolean fileHasOnlyBareWords() {
    List<String> own = values.keySet().stream().filter(key -> !isOnCommandLine(key)).toList();
    return !own.isEmpty() && own.stream().noneMatch(key -> used.containsKey(key) || has(key));
  }

  /** The keys that nobody has asked for, in the order given. */
  List<String> unused() {
    return values.keySet().stream().filter(key -> !used.containsKey(key)).toList();
  }

  /** All keys that were asked for, whether they were given or not. */
  Set<String> asked() {
    return asked;
  }

  /** The others, with their values in one spelling. */
  Map<String, String> used() {
    return used;
  }

  /** File names, which may hold spaces; in quotes, commas too. */
  List<String> names(String key) {
    List<String> names = new ArrayList<>();
    for (Matcher name = NAME.matcher(text(key)); name.find(); ) {
      names.add(name.group(name.group(1) != null ? 1 : name.group(2) != null ? 2 : 0).strip());
    }
    return noted(key, names);
  }

  Optional<String> name(String key) throws BadInputException {
    return atMost(1, key, names(key)).stream().findFirst();
  }

  /** In upper case. */
  List<String> words(String key) {
    String text = text(key).split("#", -1)[0].toUpperCase(Locale.ROOT);
    return noted(key, WORD.matcher(text).results().map(MatchResult::group).toList());
  }

  /** Takes the allowed words, the default first. */
  String choice(String key, String... allowed) throws BadInputException {
    return choices(key, 1, allowed).get(0);
  }

  /** One word at least; a repeated one counts once. */
  List<String> choices(String key, int most, String... allowed) throws BadInputException {
    List<String> words = atMost(most, key, words(key).stream().distinct().toList());
    if (!Arrays.asList(allowed).containsAll(words)) {
      throw wrong(key, "one of " + String.join(", ", allowed));
    }
    return words.isEmpty() ? List.of(allowed[0]) : words;
  }

  boolean yes(String key, boolean otherwise) throws BadInputException {
    return answers(key, 1, otherwise).get(0);
  }

  /** As {@link #choices}. */
  List<Boolean> answers(String key, int most, boolean otherwise) throws BadInputException {
    List<Boolean> answers = new ArrayList<>();
    for (String word : words(key)) {
      if (!word.matches("Y|YES|T|TRUE|N|NO|F|FALSE")) {
        throw wrong(key, "Y or N");
      }
      answers.add(word.startsWith("Y") || word.startsWith("T"));
    }
    answers = atMost(most, key, answers.stream().distinct().toList());
    return answers.isEmpty() ? List.of(otherwise) : answers;
  }

  /** Up to {@code most} numbers within the range; the defaults stand for missing ones. */
  List<Double> numbers(String key, Range range, int most, Double... defaults)
      throws BadInputException {
    List<Double> numbers = new ArrayList<>();
    for (String word : atMost(most, key, words(key))) {
      double number = number(word);
      if (!range.holds(number)) {
        throw wrong(key, range.words());
      }
      numbers.add(number);
    }
    noted(key, numbers);
    numbers.addAll(Arrays.stream(defaults).skip(numbers.size()).toList());
    return numbers;
  }

  double number(String key, Range range, double otherwise) throws BadInputException {
    return numbers(key, range, 1, otherwise).get(0);
  }

  /** NaN unless it is a decimal number, perhaps with Fortran's exponent. */
  static double number(String word) {
    try {
      return new BigDecimal(word.replace('D', 'E').replace('d', 'E')).doubleValue();
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  /** To throw. Takes what the value should be, such as "Y or N". */
  BadInputException wrong(String key, String expected) {
    Value value = values.getOrDefault(key, new Value("", 0));
    if (value.line() == 0) {
      throw new IllegalArgumentException(
          "-" + key + " is '" + value.text() + "'; give " + expected);
    }
    return new BadInputException(
        file, key + " is '" + value.text() + "' in line " + value.line(), "Give " + expected + ".");
  }

  private String text(String key) {
    return values.getOrDefault(key, new Value("", 0)).text();
  }

  private <T> List<T> atMost(int most, String key, List<T> items) throws BadInputException {
    if (items.size() > most) {
      throw wrong(key, most == 1 ? "one value" : "at most " + most + " values");
    }
    return items;
  }

  private <T> List<T> noted(String key, List<T> items) {
    asked.add(key);
    if (values.containsKey(key)) {
      used.put(key, String.join(",", items.stream().map(String::valueOf).toList()));
    }
    return items;
  }
}
