package io.skytile.formats.internal.table;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Rows as tasks store them for {@link ParquetParts}, which turns them into columns: big-endian
 * numbers, and UTF-8 text after its length.
 */
final class ParquetRows extends RowEncoder {
  ParquetRows(List<Column> columns, OutputStream out) {
    super(columns, out);
  }

  static int valueBytes(Column column) {
    return column.kind() == Column.Kind.PRECISE ? Double.BYTES : Float.BYTES;
  }

  /** The length of the cell that starts at this place, of which four bytes must be there. */
  static int cellBytes(Column column, ByteBuffer rows, int at) {
    return column.kind() == Column.Kind.TEXT
        ? Integer.BYTES + rows.getInt(at)
        : column.count() * valueBytes(column);
  }

  @Override
  byte[] encode(Column column, String value) {
    return withLength(value);
  }

  static byte[] withLength(String value) {
    byte[] text = value.getBytes(StandardCharsets.UTF_8);
    return ByteBuffer.allocate(Integer.BYTES + text.length).putInt(text.length).put(text).array();
  }
}
