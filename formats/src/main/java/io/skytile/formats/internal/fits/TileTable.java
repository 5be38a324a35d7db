package io.skytile.formats.internal.fits;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The rows of a compressed image's table, read a page at a time. */
final class TileTable {
  private static final int PAGE_BYTES = 32 << 10;
  private static final int MAX_ROW_BYTES = 1 << 20;
  private static final int MAX_CACHED_BYTES = 8 << 20;

  /** Where a tile's bytes are: a writer falls back on the last two for a tile it cannot pack. */
  enum Storage {
    COMPRESSED_DATA,
    GZIP_COMPRESSED_DATA,
    UNCOMPRESSED_DATA
  }

  /**
   * A tile's bytes in the file.
   *
   * @param elementType the TFORM letter of the array's elements
   */
  record Extent(Storage storage, char elementType, long offset, int length) {}

  private record Column(int offset, char type, char elementType) {}

  private static final Storage[] STORAGES = Storage.values();

  private final Header header;
  private final ByteSource source;
  private final Map<String, Column> columns = new HashMap<>();
  private final Map<Long, ByteBuffer> pages = new HashMap<>();
  private final OptionalLong blankCard;
  private final int rowBytes;
  private final int pageRows;
  private final long rows;
  private final long heapStart;
  private final long heapBytes;

  TileTable(Header header, ByteSource source) throws BadInputException {
    this.header = header;
    this.source = source;
    blankCard = header.cards().integer("ZBLANK");
    long dataBytes = header.dataBytes();
    rowBytes = (int) header.integer("NAXIS1", 1, MAX_ROW_BYTES);
    rows = header.integer("NAXIS2", 1, dataBytes / rowBytes);
    pageRows = Math.max(1, PAGE_BYTES / rowBytes);
    long heapOffset = header.integer("THEAP", 0, dataBytes, 0);
    heapOffset = heapOffset == 0 ? rows * rowBytes : heapOffset;
    heapStart = header.dataStart() + heapOffset;
    heapBytes = dataBytes - heapOffset;
    readColumns();
  }

  private void readColumns() throws BadInputException {
    long offset = 0;
    long fields = header.integer("TFIELDS", 1, Header.MAX_AXES);
    for (int field = 1; field <= fields; field++) {
      String form = upperCase("TFORM" + field) + "  ";
      int digits = 0;
      while (digits < 8 && form.charAt(digits) >= '0' && form.charAt(digits) <= '9') {
        digits++;
      }
      long repeat = digits == 0 ? 1 : Long.parseLong(form, 0, digits, 10);
      char type = form.charAt(digits);
      long bytes = BinaryTable.fieldBytes(type, repeat);
      if ((type != 'X' && sizeOf(type) == 0) || offset + bytes > rowBytes) {
        throw header.corrupt("has a TFORM" + field + " that is malformed or wider than NAXIS1");
      }
      if (repeat > 0) {
        Column column = new Column((int) offset, type, form.charAt(digits + 1));
        columns.putIfAbsent(upperCase("TTYPE" + field), column);
      }
      offset += bytes;
    }
  }

  private String upperCase(String key) {
    return header.cards().text(key).orElse("").trim().toUpperCase(Locale.ROOT);
  }

  /** The bytes of one element of a TFORM type; 0 if there is no such type. */
  static int sizeOf(char type) {
    return switch (type) {
      case 'L', 'B', 'A' -> 1;
      case 'I' -> 2;
      case 'J', 'E' -> 4;
      case 'K', 'D', 'C', 'P' -> 8;
      case 'M', 'Q' -> 16;
      default -> 0;
    };
  }

  long rows() {
    return rows;
  }

  boolean has(String column) {
    return columns.containsKey(column);
  }

  Extent extent(long tile) throws IOException {
    for (Storage storage : STORAGES) {
      Extent extent = extent(tile, storage);
      if (extent != null) {
        return extent;
      }
    }
    throw corrupt(tile, "it has no bytes");
  }

  private @Nullable Extent extent(long tile, Storage storage) throws IOException {
    Column column = columns.get(storage.name());
    if (column == null) {
      return null;
    }
    int size = sizeOf(column.elementType());
    if ((column.type() != 'P' && column.type() != 'Q') || size == 0) {
      throw header.corrupt("has a column " + storage + " that is no variable-length array");
    }
    ByteBuffer page = page(tile);
    int at = place(tile, column);
    boolean wide = column.type() == 'Q';
    long count = wide ? page.getLong(at) : Integer.toUnsignedLong(page.getInt(at));
    long offset = wide ? page.getLong(at + 8) : Integer.toUnsignedLong(page.getInt(at + 4));
    if (count == 0) {
      return null;
    }
    if (count < 0 || offset < 0 || offset > heapBytes || count > (heapBytes - offset) / size) {
      throw corrupt(tile, "its bytes lie outside the heap");
    }
    if (count * size > 2L * TileShape.MAX_TILE_BYTES) {
      throw corrupt(tile, "it has more bytes than any tile needs");
    }
    return new Extent(storage, column.elementType(), heapStart + offset, (int) (count * size));
  }

  /** A tile's value in a column, or {@code fallback} if the table has no such column. */
  double number(long tile, String name, double fallback) throws IOException {
    Column column = columns.get(name);
    if (column == null) {
      return fallback;
    }
    ByteBuffer page = page(tile);
    int at = place(tile, column);
    return switch (column.type()) {
      case 'D' -> page.getDouble(at);
      case 'E' -> page.getFloat(at);
      default -> (double) integer(tile, name, column);
    };
  }

  /** The integer that marks a missing pixel in a tile, from the ZBLANK column or card. */
  OptionalLong blank(long tile) throws IOException {
    Column column = columns.get("ZBLANK");
    return column == null ? blankCard : OptionalLong.of(integer(tile, "ZBLANK", column));
  }

  private long integer(long tile, String name, Column column) throws IOException {
    ByteBuffer page = page(tile);
    int at = place(tile, column);
    return switch (column.type()) {
      case 'B' -> page.get(at) & 0xff;
      case 'I' -> page.getShort(at);
      case 'J' -> page.getInt(at);
      case 'K' -> page.getLong(at);
      default -> throw header.corrupt("has a column " + name + " of the wrong type");
    };
  }

  private int place(long tile, Column column) {
    return (int) (tile % pageRows) * rowBytes + column.offset();
  }

  private ByteBuffer page(long tile) throws IOException {
    long number = tile / pageRows;
    ByteBuffer page = pages.get(number);
    if (page == null) {
      long first = number * pageRows;
      byte[] bytes = new byte[(int) Math.min(pageRows, rows - first) * rowBytes];
      source.read(header.dataStart() + first * rowBytes, bytes, 0, bytes.length);
      if ((long) pages.size() * pageRows * rowBytes > MAX_CACHED_BYTES) {
        pages.clear();
      }
      page = ByteBuffer.wrap(bytes);
      pages.put(number, page);
    }
    return page;
  }

  /** Messages count tiles from 1, as FITS tools count the table's rows. */
  BadInputException corrupt(long tile, String flaw) {
    return new BadInputException(
        header.file(),
        "tile " + (tile + 1) + " of HDU " + header.index() + " is corrupt: " + flaw,
        Header.COPY_AGAIN);
  }
}
