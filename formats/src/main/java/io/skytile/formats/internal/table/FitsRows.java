package io.skytile.formats.internal.table;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.fits.CardList;
import io.skytile.formats.internal.image.Escapes;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Rows as a FITS binary table named OBJECTS, after an empty primary HDU. */
final class FitsRows extends RowEncoder {

  FitsRows(List<Column> columns, OutputStream out) {
    super(columns, out);
  }

  /** FITS text is printable ASCII, so other bytes are written as in a URI. */
  static String ascii(String text) {
    return Escapes.printable(text, "");
  }

  static byte[] primary(String history) {
    return CardList.emptyPrimary().addAll(historyCards(ascii(history))).end();
  }

  static byte[] head(List<Column> columns, long rows, String history) {
    byte[] primary = primary("");
    byte[] extension = extensionHead("OBJECTS", columns, rows, history, false);
    return ByteBuffer.allocate(primary.length + extension.length)
        .put(primary)
        .put(extension)
        .array();
  }

  static byte[] extensionHead(
      String name, List<Column> columns, long rows, String history, boolean shortFlags) {
    CardList table =
        CardList.binaryTable(rowBytes(columns, shortFlags), rows, 0, columns.size())
            .string("EXTNAME", name);
    for (int i = 1; i <= columns.size(); i++) {
      Column column = columns.get(i - 1);
      table.string("TTYPE" + i, column.name()).string("TFORM" + i, form(column, shortFlags));
      if (column.shape().size() > 1) {
        table.string(
            "TDIM" + i,
            column.shape().stream()
                .map(String::valueOf)
                .collect(Collectors.joining(", ", "(", ")")));
      }
      if (!column.unit().isEmpty()) {
        table.string("TUNIT" + i, column.unit());
      }
    }
    return table.addAll(historyCards(ascii(history))).end();
  }

  static byte[] tail(List<Column> columns, long rows) {
    return new byte[CardList.padding(rows * rowBytes(columns))];
  }

  @Override
  byte[] encode(Column column, String value) {
    byte[] text = ascii(value).getBytes(StandardCharsets.US_ASCII);
    if (text.length > column.size()) {
      throw new IllegalArgumentException(
          "Column " + column.name() + " holds " + column.size() + " characters: " + value);
    }
    return Arrays.copyOf(text, column.size());
  }

  static void putBinary(Column column, double value, ByteBuffer target) {
    switch (column.kind()) {
      case FLOAT, FIXED -> target.putFloat((float) value);
      case PRECISE -> target.putDouble(Double.isNaN(value) ? Double.NaN : value);
      default -> target.putInt((int) value);
    }
  }

  private static List<String> historyCards(String history) {
    List<String> cards = new ArrayList<>();
    CardText.wrap("HISTORY ", "HISTORY ", history, cards);
    return cards;
  }

  private static String form(Column column, boolean shortFlags) {
    String repeat = column.shape().isEmpty() ? "" : Integer.toString(column.count());
    return switch (column.kind()) {
      case TEXT -> column.size() + "A";
      case INTEGER -> repeat + "J";
      case FLAGS -> repeat + (shortFlags ? "I" : "J");
      case FLOAT, FIXED -> repeat + "E";
      case PRECISE -> repeat + "D";
    };
  }

  static int rowBytes(List<Column> columns) {
    return rowBytes(columns, false);
  }

  static int rowBytes(List<Column> columns, boolean shortFlags) {
    int bytes = 0;
    for (Column column : columns) {
      bytes +=
          switch (column.kind()) {
            case TEXT -> column.size();
            case PRECISE -> column.count() * Double.BYTES;
            case FLAGS -> column.count() * (shortFlags ? Short.BYTES : Integer.BYTES);
            case INTEGER, FLOAT, FIXED -> column.count() * Float.BYTES;
          };
    }
    return bytes;
  }
}
