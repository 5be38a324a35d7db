package io.skytile.formats.internal.table;

import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A table whose rows tasks write to parts of their own. The driver then streams the chunks into the
 * output in the order it wants, and never holds more than a buffer of them.
 *
 * @param columns all of them, those of {@code headers} included
 * @param target the output's name, for messages
 * @param scratch the folder of the parts
 */
public record TableParts(
    TableFormat format, List<Column> columns, HeaderColumns headers, String target, String scratch)
    implements Serializable {
  /** Consecutive rows within a part. */
  public record Chunk(String part, long offset, long length, int rows) implements Serializable {
    /** In place of a part's name: the rows lie in the finished table of an earlier run. */
    public static final String IN_OUTPUT = "";
  }

  /** Encodes one row. */
  public interface RowSource {
    void encode(int row, RowEncoder out) throws IOException;
  }

  /** Encodes several rows, and whatever a format puts around them. */
  public interface Rows {
    void encode(RowEncoder out) throws IOException;
  }

  /** Takes the columns whose cells the rows' maker gives. */
  public static TableParts in(
      StagedOutput output, TableFormat format, List<Column> own, HeaderColumns headers) {
    String target = ByteSources.displayName(output.target());
    return new TableParts(format, headers.after(own), headers, target, output.scratch().toString());
  }

  public static TableParts in(StagedOutput output, TableFormat format, List<Column> columns) {
    return in(output, format, columns, HeaderColumns.NONE);
  }

  /** Starts a part under a new name, so that a retried task disturbs no other attempt. */
  public Writer create(Configuration conf) throws OutputException {
    String name = UUID.randomUUID().toString();
    try {
      return new Writer(name, OutputStore.of(conf, path(name)).create(path(name)));
    } catch (IOException failure) {
      throw OutputException.of(target, failure);
    }
  }

  /** Where a finished table's rows begin; empty if it does not hold them as they are stored. */
  public OptionalLong firstRowOffset(long rows, String history) {
    return format.copiesRows()
        ? OptionalLong.of(format.head(columns, rows, history).length)
        : OptionalLong.empty();
  }

  Path path(String part) {
    return Locations.child(new Path(scratch), part);
  }

  /** One task's part. Its chunks are valid once it is closed. */
  public final class Writer implements Closeable {
    private final String name;
    private final OutputStream out;
    private final RowEncoder encoder;

    private Writer(String name, OutputStream out) {
      this.name = name;
      this.out = out;
      this.encoder = format.encoder(columns, out);
    }

    /** Says which image the next rows are of. {@code notes} is told what they will lack. */
    public Writer of(Metadata image, Consumer<String> notes) {
      Locator places = format == TableFormat.GEOJSON ? Locator.of(image, notes) : Locator.NONE;
      encoder.describe(headers.cells(image, notes), places);
      return this;
    }

    public Chunk write(int rows, RowSource source) throws OutputException {
      return writeAll(
          rows,
          all -> {
            for (int row = 0; row < rows; row++) {
              source.encode(row, all);
            }
          });
    }

    public Chunk writeAll(int rows, Rows source) throws OutputException {
      long offset = encoder.position();
      try {
        source.encode(encoder);
      } catch (IOException failure) {
        throw OutputException.of(target, failure);
      }
      return new Chunk(name, offset, encoder.position() - offset, rows);
    }

    @Override
    public void close() throws OutputException {
      try (out) {
        encoder.flush();
      } catch (IOException failure) {
        throw OutputException.of(target, failure);
      }
    }
  }
}
