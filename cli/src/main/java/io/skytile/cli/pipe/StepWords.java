package io.skytile.cli.pipe;

import io.skytile.cli.sky.setup.SetupFiles;
import io.skytile.formats.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** Cuts the words of a command line, or the lines of a file, into steps. */
public final class StepWords {
  /** Stands between two steps. */
  public static final String JOINT = "!";

  /** Word processors put the curly ones in the place of the plain. */
  private static final String OPENING_QUOTES = "'\"\u2018\u201c";

  private static final String CLOSING_QUOTES = "'\"\u2019\u201d";

  private StepWords() {}

  /** A step may be empty. */
  static List<List<String>> split(List<String> words) {
    List<List<String>> steps = new ArrayList<>();
    steps.add(new ArrayList<>());
    for (String word : words) {
      if (word.equals(JOINT)) {
        steps.add(new ArrayList<>());
      } else {
        steps.get(steps.size() - 1).add(word);
      }
    }
    return steps;
  }

  /** One step a line. A line that ends in a backslash goes on in the next. */
  static List<List<String>> read(SetupFiles.Text file) throws BadInputException {
    List<String> words = new ArrayList<>();
    List<String> lines = file.lines();
    for (int line = 0; line < lines.size(); line++) {
      words.addAll(words(lines.get(line), file.name(), line + 1));
      if (words.isEmpty() || !words.get(words.size() - 1).equals("\\")) {
        words.add(JOINT);
      } else {
        words.remove(words.size() - 1);
      }
    }
    List<List<String>> steps = split(words).stream().filter(step -> !step.isEmpty()).toList();
    if (steps.isEmpty()) {
      throw new BadInputException(file.name(), "it holds no step", "Put one command on each line.");
    }
    return steps;
  }

  /** As a shell cuts them: at spaces outside quotes, up to a word that begins with #. */
  private static List<String> words(String line, String file, int number) throws BadInputException {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    for (int at = 0; at < line.length() && (word != null || line.charAt(at) != '#'); at++) {
      char next = line.charAt(at);
      if (next == ' ') {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      word = word == null ? new StringBuilder() : word;
      int quote = OPENING_QUOTES.indexOf(next);
      if (quote >= 0) {
        int end = line.indexOf(CLOSING_QUOTES.charAt(quote), at + 1);
        if (end < 0) {
          throw new BadInputException(
              file,
              "line " + number + " has a quote that is not closed",
              "Close it on the same line.");
        }
        word.append(line, at + 1, end);
        at = end;
      } else if (next == '\\'
          && line.startsWith(" ", at + 1)
          && !line.substring(at + 1).isBlank()) {
        word.append(line.charAt(++at));
      } else {
        word.append(next);
      }
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }
}
