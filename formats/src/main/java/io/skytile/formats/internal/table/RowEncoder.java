package io.skytile.formats.internal.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into bytes, value after value in the order of the columns. A vector takes as many
 * numbers as it holds. NaN is an empty cell.
 */
public abstract class RowEncoder {
  private static final int BUFFER_BYTES = 1 << 16;

  /** More than any number takes. */
  private static final int NUMBER_BYTES = 64;

  /** One entry for each value of a row. */
  private final List<Column> columns;

  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private long flushed;
  private int next;
  private final @Nullable String[] lastTexts;
  private final byte[][] lastEncoded;
  private List<Object> lastCells = List.of();
  private Locator locator = Locator.NONE;

  RowEncoder(List<Column> columns, OutputStream out) {
    this.columns = new ArrayList<>();
    for (Column column : columns) {
      this.columns.addAll(Collections.nCopies(column.count(), column));
    }
    this.out = out;
    this.lastTexts = new String[this.columns.size()];
    this.lastEncoded = new byte[this.columns.size()][];
  }

  /**
   * Says which image the next rows are of.
   *
   * @param cells those of its {@link HeaderColumns}, which end each row by themselves
   */
  final void describe(List<Object> cells, Locator places) {
    lastCells = cells;
    locator = places;
  }

  final Locator locator() {
    return locator;
  }

  /** Precedes a row that is of one position, with pixel centres at integers from 0. */
  public void locate(double x, double y) {}

  /** Precedes an image's first row, also if it has none. */
  public void beginImage(ImageHead image) throws IOException {}

  /** Follows an image's last row, which another encoder than that of its first may have written. */
  public void endImage(ImageHead image) throws IOException {}

  /** Text that repeats from row to row, such as a file name, is encoded once. */
  public final void text(String value) throws IOException {
    beginCell(next);
    if (!value.equals(lastTexts[next])) {
      lastEncoded[next] = encode(columns.get(next), value);
      lastTexts[next] = value;
    }
    append(lastEncoded[next], lastEncoded[next].length);
    endCell();
  }

  public final void number(double value) throws IOException {
    beginCell(next);
    if (buffer.remaining() < NUMBER_BYTES) {
      flush();
    }
    put(columns.get(next), value, buffer);
    endCell();
  }

  /** The bytes encoded so far. */
  public final long position() {
    return flushed + buffer.position();
  }

  public final void flush() throws IOException {
    out.write(buffer.array(), 0, buffer.position());
    flushed += buffer.position();
    buffer.clear();
  }

  final void raw(byte[] bytes) throws IOException {
    flush();
    out.write(bytes);
    flushed += bytes.length;
  }

  /** Leaves room for what follows a cell. */
  final void append(byte[] bytes, int length) throws IOException {
    if (buffer.remaining() < length + NUMBER_BYTES) {
      flush();
      out.write(bytes, 0, length);
      flushed += length;
    } else {
      buffer.put(bytes, 0, length);
    }
  }

  /** Writes whatever precedes the value of this place in a row. */
  void beginCell(int index) throws IOException {}

  abstract byte[] encode(Column column, String value);

  void put(Column column, double value, ByteBuffer target) {
    FitsRows.putBinary(column, value, target);
  }

  /** Writes whatever follows a cell. */
  void separate(boolean endsRow, ByteBuffer target) {}

  private void endCell() throws IOException {
    next = next + 1 == columns.size() ? 0 : next + 1;
    separate(next == 0, buffer);
    if (next == columns.size() - lastCells.size()) {
      for (Object cell : lastCells) {
        if (cell instanceof Double value) {
          number(value);
        } else {
          text(cell.toString());
        }
      }
    }
  }
}
