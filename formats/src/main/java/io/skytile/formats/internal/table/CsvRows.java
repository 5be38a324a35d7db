package io.skytile.formats.internal.table;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Rows as UTF-8 CSV with a line of column names. */
final class CsvRows extends TextRows {
  /** A spreadsheet runs a cell that begins with one of these, in quotes or not. */
  private static final String FORMULA_STARTS = "=+-@\t\r";

  /** A number or an angle such as -12:30:00, which calls nothing. */
  private static final Pattern SIGNED = Pattern.compile("[-+][\\d.][\\d.: ]*([Ee][-+]?\\d+)?");

  CsvRows(List<Column> columns, OutputStream out) {
    super(columns, out, ',', new byte[0]);
  }

  /** The further values of a vector are NAME_1, NAME_2 and so on, as astropy calls them. */
  static byte[] head(List<Column> columns) {
    StringJoiner names = new StringJoiner(",", "", "\n");
    for (Column column : columns) {
      for (int i = 0; i < column.count(); i++) {
        names.add(i == 0 ? column.name() : column.name() + "_" + i);
      }
    }
    return names.toString().getBytes(StandardCharsets.UTF_8);
  }

  @Override
  byte[] encode(Column column, String value) {
    boolean likeFormula =
        !value.isEmpty()
            && FORMULA_STARTS.indexOf(value.charAt(0)) >= 0
            && (column.isFileName() || !SIGNED.matcher(value).matches());
    String path = likeFormula ? (column.isFileName() ? "./" : "'") + value : value;
    // Some spreadsheets also start a new cell at these, unless they stand in quotes.
    boolean mayBeCut = path.indexOf(';') >= 0 || path.indexOf('\t') >= 0;
    String cell =
        mayBeCut ? '"' + path.replace("\"", "\"\"") + '"' : CSVFormat.RFC4180.format(path);
    return cell.getBytes(StandardCharsets.UTF_8);
  }
}
