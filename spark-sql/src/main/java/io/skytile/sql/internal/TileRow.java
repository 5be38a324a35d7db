package io.skytile.sql.internal;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** A row that is to be written, with the columns that {@link #selectFrom} gives it. */
record TileRow(InternalRow cells) {
  private static final List<String> COLUMNS =
      List.of(
          "file",
          "image",
          "x",
          "y",
          "width",
          "height",
          "pixels",
          "halo_left",
          "halo_top",
          "halo_right",
          "halo_bottom",
          "bands",
          "output");

  private static final List<String> REQUIRED = COLUMNS.subList(0, COLUMNS.indexOf("pixels") + 1);

  /** Orders and types the columns. Those that may be absent are then null. */
  static Dataset<Row> selectFrom(Dataset<Row> tiles) {
    Set<String> present =
        Stream.of(tiles.columns())
            .map(name -> name.toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    List<String> lacking = REQUIRED.stream().filter(name -> !present.contains(name)).toList();
    if (!lacking.isEmpty()) {
      throw new IllegalArgumentException(
          "Only tiles can be written as images, and these rows lack the columns "
              + String.join(", ", lacking)
              + ".");
    }
    return tiles.selectExpr(
        COLUMNS.stream()
            .map(
                name ->
                    "CAST(" + (present.contains(name) ? name : "NULL") + " AS " + type(name) + ")")
            .toArray(String[]::new));
  }

  private static String type(String column) {
    return switch (column) {
      case "file", "output" -> "STRING";
      case "pixels" -> "ARRAY<FLOAT>";
      default -> "INT";
    };
  }

  TileRow {
    for (int i = 0; i < REQUIRED.size(); i++) {
      if (cells.isNullAt(i)) {
        throw new IllegalArgumentException(
            "A tile cannot be written, as its " + REQUIRED.get(i) + " is null.");
      }
    }
  }

  String file() {
    return text("file").orElseThrow();
  }

  int image() {
    return number("image", 0);
  }

  /** The name that the user chose for the image's file. */
  Optional<String> output() {
    return text("output");
  }

  Window core() {
    return new Window(number("x", 0), number("y", 0), number("width", 0), number("height", 0));
  }

  /** The pixels, which may cover the core with its halo, or the core alone. A null is missing. */
  Raster raster(ImageInfo source) throws OutputException {
    Window core = core();
    Window padded =
        Window.between(
            core.x() - number("halo_left", 0),
            core.y() - number("halo_top", 0),
            core.right() + number("halo_right", 0),
            core.bottom() + number("halo_bottom", 0));
    int bands = number("bands", source.bands());
    ArrayData pixels = cells.getArray(COLUMNS.indexOf("pixels"));
    int count = pixels.numElements();
    Window covered = count == bands * core.area() ? core : padded;
    if (count != bands * covered.area()) {
      throw new OutputException(
          "the tiles of " + file(),
          "%d values came for %d band(s) of the core %s, which are %d, or %d with the halo"
              .formatted(count, bands, core, bands * core.area(), bands * padded.area()),
          "Keep the columns of the halo, and set \"bands\" if their number has changed.");
    }
    float[] samples = new float[count];
    for (int i = 0; i < count; i++) {
      samples[i] = pixels.isNullAt(i) ? Float.NaN : pixels.getFloat(i);
    }
    return new Raster(covered, bands, samples);
  }

  private int number(String column, int absent) {
    int place = COLUMNS.indexOf(column);
    return cells.isNullAt(place) ? absent : cells.getInt(place);
  }

  private Optional<String> text(String column) {
    int place = COLUMNS.indexOf(column);
    return cells.isNullAt(place)
        ? Optional.empty()
        : Optional.of(cells.getUTF8String(place).toString());
  }
}
