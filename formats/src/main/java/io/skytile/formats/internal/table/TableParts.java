package io.skytile.formats.internal.table;

import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.output.OutputException;
import io.skytile.formats.internal.output.OutputStore;
import io.skytile.formats.internal.output.StagedOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A table whose rows tasks write to parts of their own. The driver then streams the chunks into the
 * output in the order it wants, and never holds more than a buffer of them.
 *
 * @param target the output's name, for messages
 * @param scratch the folder of the parts
 */
public record TableParts(TableFormat format, List<Column> columns, String target, String scratch)
    implements Serializable {
  private static final int MAX_OPEN_PARTS = 64;
  private static final int COPY_BYTES = 1 << 18;

  /** Consecutive rows within a part. */
  public record Chunk(String part, long offset, long length, int rows) implements Serializable {}

  /** Encodes one row. */
  public interface RowSource {
    void encode(int row, RowEncoder out) throws IOException;
  }

  public static TableParts in(StagedOutput output, TableFormat format, List<Column> columns) {
    return new TableParts(
        format, columns, OutputStore.display(output.target()), output.scratch().toString());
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

  /** Writes the whole table from these chunks, in this order. */
  public void assemble(Configuration conf, List<Chunk> chunks, String history, OutputStream out)
      throws IOException {
    long rows = chunks.stream().mapToLong(Chunk::rows).sum();
    out.write(format.head(columns, rows, history));
    byte[] buffer = new byte[COPY_BYTES];
    Map<String, ByteSource> open = new LinkedHashMap<>(MAX_OPEN_PARTS, 1, true);
    try {
      for (Chunk chunk : chunks) {
        for (long done = 0; done < chunk.length(); done += COPY_BYTES) {
          int length = (int) Math.min(COPY_BYTES, chunk.length() - done);
          source(conf, chunk.part(), open).read(chunk.offset() + done, buffer, 0, length);
          out.write(buffer, 0, length);
        }
      }
    } finally {
      for (ByteSource part : open.values()) {
        part.close();
      }
    }
    out.write(format.tail(columns, rows));
  }

  private ByteSource source(Configuration conf, String part, Map<String, ByteSource> open)
      throws IOException {
    ByteSource source = open.get(part);
    if (source == null) {
      if (open.size() == MAX_OPEN_PARTS) {
        Map.Entry<String, ByteSource> oldest = open.entrySet().iterator().next();
        oldest.getValue().close();
        open.remove(oldest.getKey());
      }
      source = ByteSources.openStored(path(part), conf);
      open.put(part, source);
    }
    return source;
  }

  private Path path(String part) {
    return OutputStore.child(new Path(scratch), part);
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

    public Chunk write(int rows, RowSource source) throws OutputException {
      long offset = encoder.position();
      try {
        for (int row = 0; row < rows; row++) {
          source.encode(row, encoder);
        }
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
