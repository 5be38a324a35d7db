package io.skytile.formats.internal.table;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.FitsFile;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Steps through a table's rows in bounded memory. Not thread-safe. */
public interface TableReader extends Closeable {
  /**
   * Opens CSV, SExtractor's text format or a FITS table, which it tells from the bytes.
   *
   * @param wanted of a FITS file's tables, the first with one of these columns is taken
   */
  static TableReader open(Path path, Configuration conf, List<String> wanted) throws IOException {
    TableReader table = openBest(path, conf, wanted);
    if (table.find(wanted) < 0) {
      BadInputException failure = lacksColumn(ByteSources.displayName(path), wanted);
      Closing.after(failure, table);
      throw failure;
    }
    return table;
  }

  /** As {@link #open}, but a table without the wanted columns is the caller's to refuse. */
  static TableReader openBest(Path path, Configuration conf, List<String> wanted)
      throws IOException {
    ByteSource source = ByteSources.open(path, conf);
    try {
      byte[] start = source.start(80);
      if (new String(start, StandardCharsets.ISO_8859_1).startsWith("PAR1\u0015")) {
        throw new BadInputException(
            source.name(),
            "it is Parquet, which skytile only writes",
            "Give a .csv, .fits, .ldac or .cat catalogue.");
      }
      return FitsFile.matches(start)
          ? FitsTableReader.open(source, wanted)
          : new TextTableReader(source, wanted);

    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, source);
      throw failure;
    }
  }

  static BadInputException lacksColumn(String file, List<String> names) {
    return new BadInputException(
        file,
        "it has no column " + String.join(" or ", names),
        "Give a catalogue with SExtractor's column names.");
  }

  /** The names in upper case. */
  List<String> columns();

  /** The index of the first of these columns that the table has, or -1. */
  default int find(List<String> names) {
    return names.stream().mapToInt(columns()::indexOf).filter(i -> i >= 0).findFirst().orElse(-1);
  }

  /** Moves to the next row; false at the end. */
  boolean next() throws IOException;

  /** NaN for an empty cell. */
  double number(int column) throws BadInputException;

  String text(int column) throws BadInputException;
}
