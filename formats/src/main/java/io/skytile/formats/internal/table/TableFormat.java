package io.skytile.formats.internal.table;

import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A kind of table file whose rows tasks can encode apart. */
public enum TableFormat {
  CSV,
  FITS,
  /** FITS_LDAC, for SCAMP and PSFEx. */
  LDAC,
  /** SExtractor's ASCII_HEAD. */
  CAT,
  /** The rows of {@link #CAT} without its head. */
  ASCII,
  PARQUET,
  /** Points on the Earth, with the columns as their properties. */
  GEOJSON;

  /** The format that a file name's extension stands for. */
  public static Optional<TableFormat> ofName(String name) {
    return switch (name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
      case "csv" -> Optional.of(CSV);
      case "fits", "fit", "fts" -> Optional.of(FITS);
      case "ldac" -> Optional.of(LDAC);
      case "cat" -> Optional.of(CAT);
      case "parquet" -> Optional.of(PARQUET);
      case "geojson" -> Optional.of(GEOJSON);
      default -> Optional.empty();
    };
  }

  /** The size that a TEXT column needs for this value. */
  public static int textSize(String value) {
    return FitsRows.ascii(value).length();
  }

  /** Text as a FITS table holds it. */
  public static String ascii(String value) {
    return FitsRows.ascii(value);
  }

  /** Text as {@link #CAT} holds it. It is the same for the text of any other format. */
  public static String word(String value) {
    return AsciiHeadRows.word(value);
  }

  /** The header of a FITS table that follows other HDUs. */
  public static byte[] extensionHead(String name, List<Column> columns, long rows) {
    return FitsRows.extensionHead(name, columns, rows, "", false);
  }

  /** The usual extension of a file's name, without its dot. */
  public String extension() {
    return this == ASCII ? "cat" : name().toLowerCase(Locale.ROOT);
  }

  /** Whether a file is {@link #head}, the encoded rows as they are, and {@link #tail}. */
  public boolean copiesRows() {
    return this != PARQUET;
  }

  public RowEncoder encoder(List<Column> columns, OutputStream out) {
    return switch (this) {
      case CSV -> new CsvRows(columns, out);
      case FITS -> new FitsRows(columns, out);
      case LDAC -> new LdacRows(columns, out);
      case CAT, ASCII -> new AsciiHeadRows(columns, out);
      case GEOJSON -> new GeoJsonRows(columns, out);
      case PARQUET -> new ParquetRows(columns, out);
    };
  }

  /** What precedes the rows; {@code history} is recorded where the format has room for it. */
  public byte[] head(List<Column> columns, long rows, String history) {
    return switch (this) {
      case CSV -> CsvRows.head(columns);
      case FITS -> FitsRows.head(columns, rows, history);
      case LDAC -> FitsRows.primary(history);
      case CAT -> AsciiHeadRows.head(columns);
      case GEOJSON -> GeoJsonRows.head(columns, history);
      case ASCII -> new byte[0];
      case PARQUET -> throw new IllegalStateException("Parquet is no head with rows after it");
    };
  }

  public byte[] tail(List<Column> columns, long rows) {
    return switch (this) {
      case FITS -> FitsRows.tail(columns, rows);
      case GEOJSON -> GeoJsonRows.TAIL.clone();
      default -> new byte[0];
    };
  }
}
