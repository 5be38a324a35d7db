package io.skytile.formats.internal.table;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.SourceStream;
import io.skytile.formats.internal.io.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/**
 * A table as text. Cells are parted by commas, semicolons, tabs, bars or spaces. The names are in
 * the first line, in a comment just before the rows as NumPy writes it, or in SExtractor's numbered
 * comments.
 */
final class TextTableReader implements TableReader {
  /** A larger file streams as UTF-8; no editor or spreadsheet will have saved it. */
  private static final int MAX_DECODED_BYTES = 64 << 20;

  private static final int MAX_LINE_CHARS = 1 << 20;
  private static final int MAX_TITLES = 20;
  private static final Pattern UNIT_OR_RULE =
      Pattern.compile("(?i)[(\\[]?(deg(rees?)?|pix(els?)?|px|h:m:s|d:m:s)[)\\]]?|[-=]{3,}");
  private static final Pattern NUMBERED_COLUMN =
      Pattern.compile("#\\s+(\\d{1,4})\\s+([A-Z]\\w*).*");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|[^\\h]+");
  private static final Pattern NUMBER = Pattern.compile("[-+]?[.,]?\\d[-+.,:\\deE]*");
  private static final Pattern MISSING = Pattern.compile("(?i)|nan|na|n/a|null|none|--");

  private final ByteSource source;
  private final List<String> columns = new ArrayList<>();
  private final Iterator<List<String>> rows;
  private final char delimiter;
  private String lastComment = "";
  private List<String> row = List.of();
  private long rowNumber;

  /** Lines of titles are passed over, up to a line with one of the wanted names. */
  TextTableReader(ByteSource source, List<String> wanted) throws IOException {
    this.source = source;
    BufferedReader text = new BufferedReader(decode(source));
    String first = readPreamble(text);
    for (int titles = 0; titles < MAX_TITLES && isTitle(first, wanted); titles++) {
      text.readLine();
      first = readPreamble(text);
    }
    if (!columns.isEmpty()) {
      delimiter = ' ';
    } else if (!lastComment.isEmpty() && isRow(first)) {
      delimiter = delimiter(delimiter(lastComment) == ' ' ? first : lastComment);
      addNames(cells(lastComment, delimiter(lastComment)));
    } else {
      delimiter = delimiter(first);
      text.readLine();
      addNames(cells(first, delimiter));
    }
    rows = records(text, delimiter).iterator();
  }

  private static Reader decode(ByteSource source) throws IOException {
    return source.length() <= MAX_DECODED_BYTES
        ? new StringReader(TextFiles.read(source, MAX_DECODED_BYTES))
        : new InputStreamReader(new SourceStream(source), StandardCharsets.UTF_8);
  }

  /** Reads past comments and blank lines, and returns the first other line without taking it. */
  private String readPreamble(BufferedReader text) throws IOException {
    while (true) {
      text.mark(MAX_LINE_CHARS);
      String read = text.readLine();
      if (read == null) {
        return "";
      }
      if (read.length() >= MAX_LINE_CHARS - 2) {
        throw new BadInputException(
            source.name(), "its first lines are too long for a table", "Check the file.");
      }
      String line = read.replace("\ufeff", "").strip();
      Matcher numbered = NUMBERED_COLUMN.matcher(line);
      if (numbered.matches() && (!columns.isEmpty() || numbered.group(1).equals("1"))) {
        // A vector column takes several numbers, but is named once.
        while (columns.size() + 1 < Integer.parseInt(numbered.group(1))) {
          columns.add("");
        }
        columns.add(numbered.group(2).toUpperCase(Locale.ROOT));
      } else if (line.startsWith("#")) {
        lastComment = line.substring(1).strip();
      } else if (!line.isEmpty() && !line.matches("\"?sep=.\"?|sep=")) {
        text.reset();
        if (!columns.isEmpty() && !isRow(line)) {
          // The numbered lines were ordinary comments.
          columns.clear();
        }
        return read.replace("\ufeff", "");
      }
    }
  }

  private boolean isTitle(String line, List<String> wanted) throws BadInputException {
    return !line.isEmpty()
        && columns.isEmpty()
        && !hasName(line, wanted)
        && !(hasName(lastComment, wanted) && isRow(line));
  }

  /** A name may be followed by its unit in brackets. */
  private static boolean hasName(String line, List<String> wanted) {
    String name = wanted.stream().map(Pattern::quote).collect(Collectors.joining("|", "(?:", ")"));
    String cell =
        delimiter(line) == ' '
            ? "(?:^|\\h)\"?%s(?:[\\h\"(\\[]|$)"
            : "(?:^|[,;|\t])[\\h\"]*%s[\\h\"]*(?:[,;|\t(\\[]|$)";
    return Pattern.compile(cell.formatted(name), Pattern.CASE_INSENSITIVE).matcher(line).find();
  }

  /** Names are not numbers. */
  private boolean isRow(String line) throws BadInputException {
    return cells(line, delimiter(line)).stream().anyMatch(NUMBER.asMatchPredicate());
  }

  private static char delimiter(String line) {
    String bare = QUOTED.matcher(line).replaceAll("");
    for (char candidate : new char[] {';', '\t', ',', '|'}) {
      if (bare.strip().indexOf(candidate) >= 0) {
        return candidate;
      }
    }
    return ' ';
  }

  private List<String> cells(String line, char between) throws BadInputException {
    try {
      return records(new BufferedReader(new StringReader(line)), between)
          .findFirst()
          .orElse(List.of());
    } catch (IOException | UncheckedIOException malformed) {
      throw new BadInputException(
          source.name(), "its first line has a quote out of place", "Mend that line.");
    }
  }

  private void addNames(List<String> names) {
    names.forEach(name -> columns.add(name.strip().toUpperCase(Locale.ROOT)));
  }

  private static Stream<List<String>> records(BufferedReader text, char between)
      throws IOException {
    if (between == ' ') {
      return text.lines().filter(line -> !line.startsWith("#")).map(TextTableReader::words);
    }
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(between)
            .setIgnoreSurroundingSpaces(true)
            .setTrim(true)
            .build();
    return format.parse(text).stream().map(CSVRecord::toList);
  }

  private static List<String> words(String line) {
    return WORD.matcher(line)
        .results()
        .map(word -> word.group(word.group(1) == null ? 0 : 1))
        .toList();
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public boolean next() throws BadInputException {
    try {
      while (rows.hasNext()) {
        row = rows.next();
        if (!row.stream().allMatch(cell -> cell.isBlank() || cell.equals("\u001a"))
            && !isComment()
            && !isUnits()) {
          rowNumber++;
          requireNoExtraCells();
          return true;
        }
      }
      return false;
    } catch (UncheckedIOException malformed) {
      rowNumber++;
      throw badRow("has a quote out of place");
    }
  }

  /** VizieR and spreadsheets put units, and perhaps a rule, between the names and the rows. */
  private boolean isUnits() {
    return rowNumber == 0
        && row.stream().noneMatch(NUMBER.asMatchPredicate())
        && row.stream().anyMatch(UNIT_OR_RULE.asMatchPredicate());
  }

  /** A name such as #12 may begin a row too, but then all the cells follow. */
  private boolean isComment() {
    return row.get(0).startsWith("# ")
        || (row.get(0).startsWith("#") && row.size() != columns.size());
  }

  /** They would mean that a decimal comma or a name's comma has shifted the others. */
  private void requireNoExtraCells() throws BadInputException {
    if (delimiter != ' ' && !row.stream().skip(columns.size()).allMatch(String::isBlank)) {
      throw badRow("has " + row.size() + " cells for " + columns.size() + " names");
    }
  }

  @Override
  public double number(int column) throws BadInputException {
    String cell = text(column).replace('\u00a0', ' ').replace('\u2212', '-').strip();
    try {
      // Spreadsheets part cells with semicolons or tabs where their numbers hold commas.
      return Double.parseDouble(delimiter == ',' ? cell : cell.replace(',', '.'));
    } catch (NumberFormatException notANumber) {
      if (MISSING.matcher(cell).matches()) {
        return Double.NaN;
      }
      throw badRow("has no number in " + columns.get(column));
    }
  }

  @Override
  public String text(int column) throws BadInputException {
    if (column >= row.size()) {
      throw badRow("ends before " + columns.get(column));
    }
    return row.get(column);
  }

  private BadInputException badRow(String fault) {
    return new BadInputException(
        source.name(), "row " + rowNumber + " " + fault, "Mend or remove that row.");
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
