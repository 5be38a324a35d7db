package io.skytile.formats.internal.table;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;

/** Rows as UTF-8 CSV with a line of column names. */
final class CsvRows extends RowEncoder {
  CsvRows(List<Column> columns, OutputStream out) {
    super(columns, out);
  }

  static byte[] head(List<Column> columns) {
    return columns.stream()
        .map(Column::name)
        .collect(Collectors.joining(",", "", "\n"))
        .getBytes(StandardCharsets.UTF_8);
  }

  @Override
  byte[] encode(Column column, String value) {
    return CSVFormat.RFC4180.format(value).getBytes(StandardCharsets.UTF_8);
  }

  @Override
  void put(Column column, double value, ByteBuffer target) {
    if (!Double.isFinite(value)) {
      return;
    }
    switch (column.kind()) {
      case FLOAT -> Decimals.significant(value, target);
      case FIXED, PRECISE -> Decimals.fixed(value, column.size(), target);
      default -> Decimals.fixed(value, 0, target);
    }
  }

  @Override
  void separate(boolean endsRow, ByteBuffer target) {
    target.put((byte) (endsRow ? '\n' : ','));
  }
}
