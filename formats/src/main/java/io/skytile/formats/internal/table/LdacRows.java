package io.skytile.formats.internal.table;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.fits.CardList;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * FITS_LDAC: for each image a table LDAC_IMHEAD with its header, and a table LDAC_OBJECTS. The
 * column of file names is as wide as that image's.
 */
final class LdacRows extends RowEncoder {

  private final List<Column> columns;

  LdacRows(List<Column> columns, OutputStream out) {
    super(columns, out);
    this.columns = columns;
  }

  @Override
  public void beginImage(ImageHead image) throws IOException {
    StringBuilder cell = new StringBuilder();
    for (String card : image.cards()) {
      cell.append(fitted(card));
    }
    cell.append(fitted("END"));
    Column header =
        new Column(
            "Field Header Card",
            Column.Kind.TEXT,
            cell.length(),
            "",
            List.of(CardText.LENGTH, image.cards().size() + 1),
            "");
    raw(FitsRows.extensionHead("LDAC_IMHEAD", List.of(header), 1, "", true));
    raw(cell.toString().getBytes(StandardCharsets.US_ASCII));
    raw(new byte[CardList.padding(cell.length())]);
    raw(FitsRows.extensionHead("LDAC_OBJECTS", columnsOf(image), image.rows(), "", true));
  }

  @Override
  public void endImage(ImageHead image) throws IOException {
    raw(new byte[CardList.padding(image.rows() * FitsRows.rowBytes(columnsOf(image), true))]);
  }

  private List<Column> columnsOf(ImageHead image) {
    int nameSize = FitsRows.ascii(image.file()).length();
    return columns.stream()
        .map(column -> column.isFileName() ? column.withSize(nameSize) : column)
        .toList();
  }

  private static String fitted(String card) {
    return CardText.pad(card.replaceAll("[^ -~]", "?"), CardText.LENGTH);
  }

  @Override
  byte[] encode(Column column, String value) {
    byte[] text = FitsRows.ascii(value).getBytes(StandardCharsets.US_ASCII);
    return column.isFileName() ? text : Arrays.copyOf(text, column.size());
  }

  @Override
  void put(Column column, double value, ByteBuffer target) {
    if (column.kind() == Column.Kind.FLAGS) {
      target.putShort((short) value);
    } else {
      FitsRows.putBinary(column, value, target);
    }
  }
}
