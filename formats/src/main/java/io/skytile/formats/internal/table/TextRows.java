package io.skytile.formats.internal.table;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** Rows as lines, with one character between their values. */
abstract class TextRows extends RowEncoder {
  private final byte separator;
  private final byte[] unknown;

  TextRows(List<Column> columns, OutputStream out, char separator, byte[] unknown) {
    super(columns, out);
    this.separator = (byte) separator;
    this.unknown = unknown;
  }

  @Override
  final void put(Column column, double value, ByteBuffer target) {
    if (!Double.isFinite(value)) {
      target.put(unknown);
      return;
    }
    switch (column.kind()) {
      case FLOAT -> Decimals.significant(value, target);
      case FIXED, PRECISE -> {
        if (column.size() == Column.ALL_DIGITS) {
          Decimals.exact(value, target);
        } else {
          Decimals.fixed(value, column.size(), target);
        }
      }
      default -> Decimals.fixed(value, 0, target);
    }
  }

  @Override
  void separate(boolean endsRow, ByteBuffer target) {
    target.put(endsRow ? (byte) '\n' : separator);
  }
}
