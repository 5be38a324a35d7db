package io.skytile.formats.internal.table;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The output of a table: one file, or for much Parquet a folder of files. */
public final class TableFiles {
  /** The setting for the most rows of one Parquet file. */
  public static final String PARQUET_ROWS = "skytile.parquet.rows";

  private static final long MAX_ROWS = 1_000_000;
  private static final long MAX_FILE_BYTES = 128 << 20;
  private static final Pattern PART = Pattern.compile("part-\\d+\\.parquet|\\..*\\.crc");

  /** Streams a table's encoded rows, in their order. */
  public interface Rows {
    void copyTo(OutputStream out) throws IOException;
  }

  private TableFiles() {}

  /** As {@link StagedOutput#check}, but an earlier run's folder of parts may be replaced. */
  public static void check(
      Configuration conf, Path target, TableFormat format, boolean overwrite, Iterable<Path> inputs)
      throws OutputException {
    String name = ByteSources.displayName(target);
    try {
      if (format == TableFormat.PARQUET && !conf.get(PARQUET_ROWS, "1").matches("[1-9]\\d{0,17}")) {
        throw new OutputException(
            name, PARQUET_ROWS + " is " + conf.get(PARQUET_ROWS), "Give a positive whole number.");
      }
      OutputStore store = OutputStore.of(conf, target);
      if (format != TableFormat.PARQUET || store.kind(target) != OutputStore.Kind.FOLDER) {
        StagedOutput.check(conf, target, overwrite, inputs);
        return;
      }
      List<String> foreign =
          store.list(target).stream().filter(PART.asMatchPredicate().negate()).toList();
      if (!foreign.isEmpty()) {
        String others = foreign.size() == 1 ? "" : " and " + (foreign.size() - 1) + " more";
        throw new OutputException(
            name,
            "it is a folder that holds more than a table's parts: " + foreign.get(0) + others,
            "Move that away, or choose another name.");
      } else if (overwrite) {
        StagedOutput.checkHoldsNoInput(store, store.qualify(target), inputs);
        StagedOutput.checkFolder(conf, store.qualify(target).getParent());
      } else {
        throw new OutputException(name, "it already exists", "Add --overwrite to replace it.");
      }
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  /** Writes the output's result; the caller commits it. */
  public static void write(
      Configuration conf,
      StagedOutput output,
      TableFormat format,
      List<Column> columns,
      long rows,
      String history,
      Rows content)
      throws IOException {
    if (format.copiesRows()) {
      try (OutputStream out = output.create()) {
        out.write(format.head(columns, rows, history));
        content.copyTo(out);
        out.write(format.tail(columns, rows));
      }
      return;
    }
    output.replaceAsWhole();
    long rowBytes =
        columns.stream().mapToLong(c -> (long) c.count() * ParquetRows.valueBytes(c)).sum();
    long rowsPerFile =
        conf.getLong(PARQUET_ROWS, Math.max(1, Math.min(MAX_ROWS, MAX_FILE_BYTES / rowBytes)));
    ParquetParts.Files files =
        rows <= rowsPerFile
            ? part -> output.create()
            : part -> output.create(String.format(Locale.ROOT, "part-%05d.parquet", part));
    try (ParquetParts parts = new ParquetParts(columns, rowsPerFile, history, files)) {
      content.copyTo(parts);
      parts.finish();
    }
  }
}
