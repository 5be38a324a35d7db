package io.skytile.formats.internal.table;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.BinaryTable;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;

/** The tables of an LDAC catalogue's images, as one. */
final class LdacReader implements TableReader {
  private final ByteSource source;
  private final Iterator<BinaryTable> tables;
  private TableReader current;

  /** Takes at least one table. All have the same columns, whose widths may differ. */
  LdacReader(ByteSource source, List<BinaryTable> tables) throws IOException {
    this.source = source;
    this.tables = tables.iterator();
    this.current = nextTable();
  }

  private TableReader nextTable() throws IOException {
    BinaryTable table = tables.next();
    return new FitsTableReader(source, table.cards(), table.dataStart());
  }

  @Override
  public List<String> columns() {
    return current.columns();
  }

  @Override
  public boolean next() throws IOException {
    while (!current.next()) {
      if (!tables.hasNext()) {
        return false;
      }
      current = nextTable();
    }
    return true;
  }

  @Override
  public double number(int column) throws BadInputException {
    return current.number(column);
  }

  @Override
  public String text(int column) throws BadInputException {
    return current.text(column);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
