package io.skytile.formats.internal.table;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Rows as the point features of RFC 7946, one a line. Each begins with {@link #SEPARATOR}, which
 * {@link ChunkReader} blanks for the first of a table.
 */
final class GeoJsonRows extends TextRows {
  static final byte SEPARATOR = ',';
  static final byte[] TAIL = bytes("]}\n");

  private static final byte[] START = bytes(",{\"type\":\"Feature\",\"geometry\":");
  private static final byte[] POINT = bytes("{\"type\":\"Point\",\"coordinates\":[");
  private static final byte[] POINT_END = bytes("]}");
  private static final byte[] NULL = bytes("null");
  private static final byte[] ROW_END = bytes("}}\n");
  private static final int GEOMETRY_BYTES = 160;

  /** A millimetre. */
  private static final int DECIMALS = 8;

  /** For each value of a row. */
  private final List<byte[]> prefixes = new ArrayList<>();

  private final boolean endsInVector;
  private final ByteBuffer geometry = ByteBuffer.allocate(GEOMETRY_BYTES);
  private double[] place = Locator.NOWHERE;

  GeoJsonRows(List<Column> columns, OutputStream out) {
    super(columns, out, ',', NULL);
    String lead = ",\"properties\":{";
    for (Column column : columns) {
      boolean vector = !column.shape().isEmpty();
      for (int i = 0; i < column.count(); i++) {
        prefixes.add(bytes(i > 0 ? "," : lead + quoted(column.name()) + (vector ? ":[" : ":")));
      }
      lead = vector ? "]," : ",";
    }
    endsInVector = lead.startsWith("]");
  }

  /** The units and the history are foreign members, which readers pass over. */
  static byte[] head(List<Column> columns, String history) {
    StringJoiner units = new StringJoiner(",");
    columns.stream()
        .filter(column -> !column.unit().isEmpty())
        .forEach(column -> units.add(quoted(column.name()) + ":" + quoted(column.unit())));
    return bytes(
        "{\"type\":\"FeatureCollection\",\"history\":%s,\"units\":{%s},\"features\":[\n"
            .formatted(quoted(history), units));
  }

  @Override
  public void locate(double x, double y) {
    place = locator().longitudeAndLatitude(x, y);
  }

  @Override
  void beginCell(int index) throws IOException {
    if (index == 0) {
      geometry.clear().put(START);
      if (Double.isFinite(place[0] + place[1])) {
        Decimals.fixed(place[0], DECIMALS, geometry.put(POINT));
        Decimals.fixed(place[1], DECIMALS, geometry.put((byte) ','));
        geometry.put(POINT_END);
      } else {
        geometry.put(NULL);
      }
      append(geometry.array(), geometry.position());
      place = Locator.NOWHERE;
    }
    append(prefixes.get(index), prefixes.get(index).length);
  }

  @Override
  void separate(boolean endsRow, ByteBuffer target) {
    if (endsRow) {
      (endsInVector ? target.put((byte) ']') : target).put(ROW_END);
    }
  }

  @Override
  byte[] encode(Column column, String value) {
    return bytes(quoted(value));
  }

  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
