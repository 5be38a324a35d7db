package io.skytile.formats.internal.table;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.BinaryTable;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** The scalar and text columns of a FITS table, read some rows at a time. */
final class FitsTableReader implements TableReader {
  private static final Pattern FORM = Pattern.compile("(\\d{0,7})([LXBIJKAEDCMPQ]).*");
  private static final Pattern ASCII_FORM = Pattern.compile("[AIFED](\\d{1,7})(\\.\\d+)?");
  private static final int CHUNK_BYTES = 1 << 20;
  private static final int MAX_COLUMNS = 999;

  private record Column(char type, int offset, int bytes, double scale, double zero) {}

  private final ByteSource source;
  private final List<String> names;
  private final List<Column> columns = new ArrayList<>();
  private final Iterator<BinaryTable> tables;
  private int rowBytes;
  private ByteBuffer chunk;
  private long position;
  private long rowsLeft;
  private int rowStart;

  /** Reads tables as one, such as those of an LDAC catalogue. Only their widths may differ. */
  private FitsTableReader(ByteSource source, List<BinaryTable> tables) throws IOException {
    this.source = source;
    this.tables = tables.iterator();
    this.names = names(tables.get(0).cards());
    nextTable();
  }

  private void nextTable() throws IOException {
    BinaryTable table = tables.next();
    Cards cards = table.cards();
    position = table.dataStart();
    rowsLeft = cards.integer("NAXIS2").orElse(0);
    columns.clear();
    boolean ascii = cards.text("XTENSION").orElse("").strip().equals("TABLE");
    long length = ascii ? addAsciiColumns(cards) : addBinaryColumns(cards);
    if (length != cards.integer("NAXIS1").orElse(-1) || length > 64L * CHUNK_BYTES) {
      throw malformed("NAXIS1");
    }
    rowBytes = Math.max(1, (int) length);
    chunk = ByteBuffer.allocate(Math.max(1, CHUNK_BYTES / rowBytes) * rowBytes).limit(0);
  }

  /** Every cell of an ASCII table is text. Returns the length of a row. */
  private long addAsciiColumns(Cards cards) throws BadInputException {
    long length = cards.integer("NAXIS1").orElse(0);
    for (int i = 1; i <= names.size(); i++) {
      Matcher form = ASCII_FORM.matcher(cards.text("TFORM" + i).orElse("").strip());
      long offset = cards.integer("TBCOL" + i).orElse(0) - 1;
      if (!form.matches() || offset < 0 || offset + Integer.parseInt(form.group(1)) > length) {
        throw malformed("TFORM" + i + " or TBCOL" + i);
      }
      addColumn(cards, 'A', offset, Integer.parseInt(form.group(1)));
    }
    return length;
  }

  private void addColumn(Cards cards, char type, long offset, int bytes) {
    int number = columns.size() + 1;
    double scale = cards.number("TSCAL" + number).orElse(1);
    columns.add(
        new Column(type, (int) offset, bytes, scale, cards.number("TZERO" + number).orElse(0)));
  }

  /** Returns the length of a row. */
  private long addBinaryColumns(Cards cards) throws BadInputException {
    long offset = 0;
    for (int i = 1; i <= names.size(); i++) {
      Matcher form = FORM.matcher(cards.text("TFORM" + i).orElse("").strip());
      if (!form.matches()) {
        throw malformed("TFORM" + i);
      }
      char type = form.group(2).charAt(0);
      int repeat = form.group(1).isEmpty() ? 1 : Integer.parseInt(form.group(1));
      int bytes = (int) BinaryTable.fieldBytes(type, repeat);
      addColumn(cards, type, offset, bytes);

      offset += bytes;
    }
    return offset;
  }

  static TableReader open(ByteSource source, List<String> wanted) throws IOException {
    Optional<BinaryTable> best =
        BinaryTable.find(source, cards -> !Collections.disjoint(names(cards), wanted));
    BinaryTable table =
        (best.isPresent() ? best : BinaryTable.find(source, cards -> !cards.isTrue("ZIMAGE")))
            .orElseThrow(
                () ->
                    new BadInputException(
                        source.name(), "it holds no table", "Give a catalogue, not an image."));
    List<String> names = names(table.cards());
    boolean ofManyImages =
        table.cards().text("EXTNAME").orElse("").strip().equals("LDAC_OBJECTS")
            && (names.contains("FILE") || names.contains("EXT_NUMBER"));
    return new FitsTableReader(
        source,
        ofManyImages
            ? BinaryTable.find(source, cards -> names(cards).equals(names), Integer.MAX_VALUE)
            : List.of(table));
  }

  private static List<String> names(Cards cards) {
    return LongStream.rangeClosed(1, Math.min(MAX_COLUMNS, cards.integer("TFIELDS").orElse(0)))
        .mapToObj(i -> cards.text("TTYPE" + i).orElse("").strip().toUpperCase(Locale.ROOT))
        .toList();
  }

  private BadInputException malformed(String keyword) {
    return new BadInputException(
        source.name(), "a table's " + keyword + " is not valid", "Check it with fitsverify.");
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  public boolean next() throws IOException {
    while (rowsLeft <= 0) {
      if (!tables.hasNext()) {
        return false;
      }
      nextTable();
    }
    rowStart += rowBytes;
    if (rowStart >= chunk.limit()) {
      int length = (int) Math.min(chunk.capacity() / rowBytes, rowsLeft) * rowBytes;
      source.read(position, chunk.array(), 0, length);
      chunk.limit(length);
      position += length;
      rowStart = 0;
    }
    rowsLeft--;
    return true;
  }

  @Override
  public double number(int index) throws BadInputException {
    Column column = columns.get(index);
    int at = rowStart + column.offset();
    double stored =
        switch (column.bytes() == 0 ? 'A' : column.type()) {
          case 'B' -> chunk.get(at) & 0xff;
          case 'I' -> chunk.getShort(at);
          case 'J' -> chunk.getInt(at);
          case 'K' -> (double) chunk.getLong(at);
          case 'E' -> chunk.getFloat(at);
          case 'D' -> chunk.getDouble(at);
          case 'A' -> parse(index);
          default -> throw notNumbers(index);
        };
    return column.zero() + column.scale() * stored;
  }

  private double parse(int index) throws BadInputException {
    String cell = text(index).strip();
    try {
      return cell.isEmpty() || cell.equalsIgnoreCase("nan")
          ? Double.NaN
          : Double.parseDouble(cell.replace('D', 'E'));
    } catch (NumberFormatException notANumber) {
      throw notNumbers(index);
    }
  }

  private BadInputException notNumbers(int index) {
    return new BadInputException(
        source.name(), names.get(index) + " holds no numbers", "Check that column.");
  }

  @Override
  public String text(int index) {
    Column column = columns.get(index);
    String text =
        new String(
            chunk.array(), rowStart + column.offset(), column.bytes(), StandardCharsets.UTF_8);
    return (text.indexOf('\0') < 0 ? text : text.substring(0, text.indexOf('\0'))).stripTrailing();
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
