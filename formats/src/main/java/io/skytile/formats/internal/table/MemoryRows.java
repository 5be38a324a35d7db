package io.skytile.formats.internal.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows that are kept in memory and read back as values, for a caller that writes no table. */
public final class MemoryRows extends RowEncoder {
  private final List<Column> columns;
  private final ByteArrayOutputStream bytes;

  /** Takes the columns whose cells the rows' maker gives, and the cells that follow them. */
  public MemoryRows(List<Column> own, HeaderColumns headers, List<Object> headerCells) {
    this(headers.after(own), new ByteArrayOutputStream());
    describe(headerCells, Locator.NONE);
  }

  private MemoryRows(List<Column> columns, ByteArrayOutputStream bytes) {
    super(columns, bytes);
    this.columns = columns;
    this.bytes = bytes;
  }

  @Override
  byte[] encode(Column column, String value) {
    return ParquetRows.withLength(value);
  }

  @Override
  void put(Column column, double value, ByteBuffer target) {
    target.putDouble(value);
  }

  /**
   * The rows so far. A cell is a String, an Integer, a Float, a Double, or an array of those
   * numbers; an empty one is null.
   */
  public Iterator<@Nullable Object[]> rows() throws IOException {
    flush();
    ByteBuffer stored = ByteBuffer.wrap(bytes.toByteArray());
    return Stream.iterate(stored, ByteBuffer::hasRemaining, rest -> rest).map(this::row).iterator();
  }

  private @Nullable Object[] row(ByteBuffer stored) {
    @Nullable Object[] cells = new Object[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = cell(columns.get(i), stored);
    }
    return cells;
  }

  private static @Nullable Object cell(Column column, ByteBuffer stored) {
    if (column.kind() == Column.Kind.TEXT) {
      byte[] text = new byte[stored.getInt()];
      stored.get(text);
      return text.length == 0 ? null : new String(text, StandardCharsets.UTF_8);
    }
    if (column.shape().isEmpty()) {
      return number(column, stored.getDouble());
    }
    @Nullable Object[] vector = new Object[column.count()];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = number(column, stored.getDouble());
    }
    return vector;
  }

  private static @Nullable Object number(Column column, double value) {
    if (Double.isNaN(value)) {
      return null;
    }
    return switch (column.kind()) {
      case FLOAT, FIXED -> Float.valueOf((float) value);
      case PRECISE -> Double.valueOf(value);
      default -> Integer.valueOf((int) value);
    };
  }
}
