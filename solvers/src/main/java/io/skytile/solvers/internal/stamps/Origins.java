package io.skytile.solvers.internal.stamps;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.fits.BinaryTable;
import io.skytile.formats.internal.fits.CardList;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.fits.FitsFile;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.formats.internal.table.RowEncoder;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The FITS table that says where each stamp of a cube comes from. */
public final class Origins {
  private static final String NAME = "ORIGINS";
  private static final int BLOCK_BYTES = 2880;
  private static final int COPY_BYTES = 1 << 20;

  /** One row. */
  record Origin(Cut cut, Stamp.Facts facts) implements Serializable {}

  private Origins() {}

  static void write(List<Origin> origins, TileSize size, OutputStream out) throws IOException {
    int nameSize =
        origins.stream()
            .map(origin -> origin.cut().frame().name())
            .distinct()
            .mapToInt(TableFormat::textSize)
            .max()
            .orElse(1);
    List<Column> columns =
        List.of(
            new Column("FILE", Kind.TEXT, nameSize, ""),
            new Column("EXT_NUMBER", Kind.INTEGER, 0, ""),
            new Column("ROW", Kind.INTEGER, 0, ""),
            new Column("X_IMAGE", Kind.PRECISE, 0, "pixel"),
            new Column("Y_IMAGE", Kind.PRECISE, 0, "pixel"),
            new Column("ALPHA_J2000", Kind.PRECISE, 0, "deg"),
            new Column("DELTA_J2000", Kind.PRECISE, 0, "deg"),
            new Column("XMIN_IMAGE", Kind.INTEGER, 0, "pixel"),
            new Column("YMIN_IMAGE", Kind.INTEGER, 0, "pixel"),
            new Column("BACKGROUND", Kind.FLOAT, 0, ""),
            new Column("FLAGS", Kind.INTEGER, 0, ""));
    out.write(TableFormat.extensionHead(NAME, columns, origins.size()));
    RowEncoder rows = TableFormat.FITS.encoder(columns, out);
    for (Origin origin : origins) {
      rows.text(origin.cut().frame().name());
      for (double value : numbers(origin, size)) {
        rows.number(value);
      }
    }
    rows.flush();
    out.write(TableFormat.FITS.tail(columns, origins.size()));
  }

  private static double[] numbers(Origin origin, TileSize size) {
    Cut cut = origin.cut();
    SkyProjection projection = cut.frame().projection();
    double[] sky =
        projection == null
            ? new double[] {Double.NaN, Double.NaN}
            : projection.toSky(cut.x(), cut.y());
    Window window = cut.window(size);
    return new double[] {
      cut.frame().hdu(),
      cut.row(),
      cut.x() + 1,
      cut.y() + 1,
      sky[0],
      sky[1],
      window.x() + 1,
      window.y() + 1,
      origin.facts().sky(),
      origin.facts().flags()
    };
  }

  /** Copies a cube's table, header and all, if it has one. */
  public static void copy(Path cube, Configuration conf, OutputStream out) throws IOException {
    if (!ByteSources.isFile(cube, conf)) {
      return;
    }
    try (ByteSource source = ByteSources.open(cube, conf)) {
      BinaryTable table =
          findTable(source, cards -> cards.text("EXTNAME").orElse("").strip().equals(NAME))
              .orElse(null);
      if (table == null) {
        return;
      }
      Cards cards = table.cards();
      long dataBytes =
          cards.integer("NAXIS1").orElse(0) * cards.integer("NAXIS2").orElse(0)
              + cards.integer("PCOUNT").orElse(0);
      long start = table.dataStart() - BLOCK_BYTES;
      while (start > 0 && !text(source, start, 9).equals("XTENSION=")) {
        start -= BLOCK_BYTES;
      }
      long end = table.dataStart() + dataBytes;
      byte[] buffer = new byte[COPY_BYTES];
      for (long at = start; at < end; at += buffer.length) {
        int length = (int) Math.min(buffer.length, end - at);
        source.read(at, buffer, 0, length);
        out.write(buffer, 0, length);
      }
      out.write(new byte[CardList.padding(dataBytes)]);
    }
  }

  /** Empty also for a file that is not FITS, or whose later headers are broken. */
  static Optional<BinaryTable> findTable(ByteSource source, Predicate<Cards> wanted)
      throws IOException {
    if (!FitsFile.matches(text(source, 0, 80).getBytes(StandardCharsets.ISO_8859_1))) {
      return Optional.empty();
    }
    try {
      return BinaryTable.find(source, wanted);
    } catch (BadInputException trailingBytes) {
      return Optional.empty();
    }
  }

  private static String text(ByteSource source, long at, int length) throws IOException {
    byte[] bytes = new byte[(int) Math.min(length, source.length() - at)];
    source.read(at, bytes, 0, bytes.length);
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
