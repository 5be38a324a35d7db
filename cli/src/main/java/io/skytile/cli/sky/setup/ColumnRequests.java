package io.skytile.cli.sky.setup;

import io.skytile.cli.sky.setup.SetupFiles.Text;
import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.extract.catalogue.ColumnList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads lists of columns: a .param file, or the value of an option. */
public final class ColumnRequests {
  private static final Pattern REQUEST =
      Pattern.compile("[^\\s,;(\\[\"]+(\\s*[(\\[][\\d\\s,]*[)\\]]|[(\\[]\\S*)?");

  private ColumnRequests() {}

  /** Adds columns that commas part. One that is not implemented is an IllegalArgumentException. */
  public static ColumnList add(ColumnList columns, String requests) {
    ColumnList all = columns;
    for (Matcher request = REQUEST.matcher(requests); request.find(); ) {
      all = all.with(request.group());
    }
    return all;
  }

  /**
   * A line names one column, and may go on to describe it. One that is not implemented stays empty.
   */
  public static ColumnList read(Text file) throws BadInputException {
    ColumnList columns = ColumnList.NONE;

    List<String> lines = file.lines();
    for (int line = 0; line < lines.size(); line++) {
      Matcher request = REQUEST.matcher(lines.get(line).split("#", -1)[0]);
      for (boolean first = true;
          request.find() && (first || isName(request.group()));
          first = false) {
        String name = ColumnList.nameOf(request.group());
        try {
          if (ColumnList.knownNames().contains(name)) {
            columns = columns.with(request.group());
          } else {
            columns = columns.withMissing(request.group());
          }
        } catch (IllegalArgumentException wrong) {
          throw new BadInputException(
              file.name(), "in line " + (line + 1) + ", " + wrong.getMessage(), "Mend that line.");
        }
      }
    }
    List<String> unknown = columns.missing();
    if (unknown.size() == columns.size()) {
      throw new BadInputException(
          file.name(),
          unknown.isEmpty()
              ? "it names no column"
              : "none of its columns is implemented: " + String.join(", ", unknown),
          "List columns such as X_IMAGE, one on each line.");
    }
    return columns;
  }

  /** Further columns may follow on a line. Descriptions begin with a word such as Flux or RMS. */
  private static boolean isName(String word) {
    String name = word.split("[(\\[]", -1)[0].strip();
    return ColumnList.knownNames().contains(name) || name.matches("[A-Z\\d]+_[A-Z\\d_]+");
  }
}
