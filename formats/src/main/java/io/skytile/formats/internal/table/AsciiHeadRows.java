package io.skytile.formats.internal.table;

import io.skytile.formats.internal.image.Escapes;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** SExtractor's ASCII_HEAD: a numbered comment for each column, then values between spaces. */
final class AsciiHeadRows extends TextRows {
  AsciiHeadRows(List<Column> columns, OutputStream out) {
    super(columns, out, ' ', "nan".getBytes(StandardCharsets.US_ASCII));
  }

  static byte[] head(List<Column> columns) {
    StringBuilder head = new StringBuilder();
    int field = 1;
    for (Column column : columns) {
      String unit = column.unit().isEmpty() ? "" : "[" + column.unit() + "]";
      String line =
          String.format(
              Locale.ROOT,
              "# %3d %-22s %-58s %s",
              field,
              column.name(),
              column.description(),
              unit);
      head.append(line.stripTrailing()).append('\n');
      field += column.count();
    }
    return head.toString().getBytes(StandardCharsets.US_ASCII);
  }

  /** Text as one word that begins no comment and no quotation. */
  static String word(String text) {
    return Escapes.printable(text, " #\"'");
  }

  @Override
  byte[] encode(Column column, String value) {
    // An empty cell would shift those after it.
    return (value.isEmpty() ? "nan" : word(value)).getBytes(StandardCharsets.US_ASCII);
  }
}
