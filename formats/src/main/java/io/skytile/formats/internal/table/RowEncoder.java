package io.skytile.formats.internal.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** Turns rows into bytes, cell after cell in the order of the columns. NaN is an empty cell. */
public abstract class RowEncoder {
  private static final int BUFFER_BYTES = 1 << 16;

  /** More than any number takes. */
  private static final int NUMBER_BYTES = 64;

  private final List<Column> columns;
  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private long flushed;
  private int next;
  private String lastText = "";
  private byte[] lastEncoded = new byte[0];
  private int lastTextColumn = -1;

  RowEncoder(List<Column> columns, OutputStream out) {
    this.columns = columns;
    this.out = out;
  }

  /** Text that repeats from row to row, such as a file name, is encoded once. */
  public final void text(String value) throws IOException {
    if (next != lastTextColumn || !value.equals(lastText)) {
      lastEncoded = encode(columns.get(next), value);
      lastText = value;
      lastTextColumn = next;
    }
    if (buffer.remaining() < lastEncoded.length + NUMBER_BYTES) {
      flush();
      out.write(lastEncoded);
      flushed += lastEncoded.length;
    } else {
      buffer.put(lastEncoded);
    }
    endCell();
  }

  public final void number(double value) throws IOException {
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

  abstract byte[] encode(Column column, String value);

  abstract void put(Column column, double value, ByteBuffer target);

  /** Writes whatever follows a cell. */
  abstract void separate(boolean endsRow, ByteBuffer target);

  private void endCell() {
    next = next + 1 == columns.size() ? 0 : next + 1;
    separate(next == 0, buffer);
  }
}
