package io.skytile.formats.internal.table;

import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A kind of table file that is a head, rows which tasks can encode apart, and a tail. */
public enum TableFormat {
  CSV,
  FITS;

  /** The format that a file name's extension stands for. */
  public static Optional<TableFormat> ofName(String name) {
    return switch (name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
      case "csv" -> Optional.of(CSV);
      case "fits", "fit", "fts" -> Optional.of(FITS);
      default -> Optional.empty();
    };
  }

  /** The size that a TEXT column needs for this value. */
  public static int textSize(String value) {
    return FitsRows.ascii(value).length();
  }

  /** Text as a FITS table holds it. */
  public static String ascii(String value) {
    return FitsRows.ascii(value);
  }

  /** The header of a FITS table that follows other HDUs. */
  public static byte[] extensionHead(String name, List<Column> columns, long rows) {
    return FitsRows.extensionHead(name, columns, rows, "");
  }

  public RowEncoder encoder(List<Column> columns, OutputStream out) {
    return this == CSV ? new CsvRows(columns, out) : new FitsRows(columns, out);
  }

  /** What precedes the rows; {@code history} is recorded where the format has room for it. */
  public byte[] head(List<Column> columns, long rows, String history) {
    return this == CSV ? CsvRows.head(columns) : FitsRows.head(columns, rows, history);
  }

  public byte[] tail(List<Column> columns, long rows) {
    return this == CSV ? new byte[0] : FitsRows.tail(columns, rows);
  }
}
