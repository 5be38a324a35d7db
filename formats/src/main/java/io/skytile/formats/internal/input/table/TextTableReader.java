package io.skytile.formats.internal.input.table;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** CSV with a line of names, or SExtractor's text format with its numbered comment lines. */
final class TextTableReader implements TableReader {
  /** A larger file streams as UTF-8; no editor or spreadsheet will have saved it. */
  private static final int MAX_DECODED_BYTES = 64 << 20;

  private static final Pattern NUMBERED_COLUMN = Pattern.compile("#\\s+(\\d{1,4})\\s+(\\w+).*");

  private final ByteSource source;
  private final List<String> columns = new ArrayList<>();
  private final Iterator<List<String>> rows;
  private boolean decimalComma;
  private List<String> row = List.of();
  private long rowNumber;

  TextTableReader(ByteSource source) throws IOException {
    this.source = source;
    BufferedReader text = new BufferedReader(decode(source));
    String line = readPreamble(text);
    if (columns.isEmpty()) {
      this.rows = csvRows(line, text);
    } else {
      this.rows =
          Stream.concat(Stream.of(line), text.lines())
              .filter(rest -> !rest.startsWith("#"))
              .map(rest -> Arrays.asList(rest.strip().split("\\s+")))
              .iterator();
    }
  }

  private static Reader decode(ByteSource source) throws IOException {
    return source.length() <= MAX_DECODED_BYTES
        ? new StringReader(TextFiles.read(source, MAX_DECODED_BYTES))
        : new InputStreamReader(new SourceStream(source), StandardCharsets.UTF_8);
  }

  /** Reads past comments and blank lines, and returns the first other line. */
  private String readPreamble(BufferedReader text) throws IOException {
    for (String read = text.readLine(); read != null; read = text.readLine()) {
      String line = read.replace("\ufeff", "").strip();
      Matcher numbered = NUMBERED_COLUMN.matcher(line);
      if (numbered.matches()) {
        // A vector column takes several numbers, but is named once.
        while (columns.size() + 1 < Integer.parseInt(numbered.group(1))) {
          columns.add("");
        }
        columns.add(numbered.group(2).toUpperCase(Locale.ROOT));
      } else if (!line.isEmpty() && !line.startsWith("#") && !line.startsWith("sep=")) {
        return read.replace("\ufeff", "");
      }
    }
    return "";
  }

  private Iterator<List<String>> csvRows(String names, Reader text) throws IOException {
    char delimiter = names.contains(",") ? ',' : names.contains(";") ? ';' : '\t';
    // Spreadsheets that part cells with semicolons do so because their numbers hold commas.
    decimalComma = delimiter == ';';
    for (String name : names.split(String.valueOf(delimiter), -1)) {
      columns.add(name.replace("\"", "").strip().toUpperCase(Locale.ROOT));
    }
    CSVFormat format = CSVFormat.DEFAULT.builder().setDelimiter(delimiter).setTrim(true).get();
    return format.parse(text).stream().map(CSVRecord::toList).iterator();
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
        if (!row.stream().allMatch(String::isBlank)) {
          rowNumber++;
          return true;
        }
      }
      return false;
    } catch (UncheckedIOException malformed) {
      rowNumber++;
      throw badRow("has a quote out of place");
    }
  }

  @Override
  public double number(int column) throws BadInputException {
    String cell = text(column);
    if (cell.isEmpty() || cell.equalsIgnoreCase("nan")) {
      return Double.NaN;
    }
    try {
      return Double.parseDouble(decimalComma ? cell.replace(',', '.') : cell);
    } catch (NumberFormatException notANumber) {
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
