package io.skytile.formats.internal.table;

import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.table.TableParts.Chunk;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Streams stored rows in any order, with few files open. */
public final class ChunkReader {
  private static final int MAX_OPEN_PARTS = 64;
  private static final int COPY_BYTES = 1 << 18;

  private final Configuration conf;
  private final TableParts table;
  private final Path output;
  private final Map<String, ByteSource> open = new LinkedHashMap<>(MAX_OPEN_PARTS, 1, true);
  private final byte[] buffer = new byte[COPY_BYTES];

  /** Of a row of fixed width; 0 in a format whose rows do not depend on the longest text. */
  private final int rowBytes;

  private boolean copiedAny;

  /** Takes the table of an earlier run, in which {@link Chunk#IN_OUTPUT} rows lie. */
  public ChunkReader(Configuration conf, TableParts table, Path output) {
    this.conf = conf;
    this.table = table;
    this.output = output;
    this.rowBytes = table.format() == TableFormat.FITS ? FitsRows.rowBytes(table.columns()) : 0;
  }

  /** The bytes that {@link #copy} gives for a chunk. */
  public long length(Chunk chunk) {
    return rowBytes == 0 ? chunk.length() : (long) rowBytes * chunk.rows();
  }

  public void copy(List<Chunk> chunks, OutputStream out) throws IOException {
    Map<String, Integer> uses = new HashMap<>();
    chunks.forEach(chunk -> uses.merge(chunk.part(), 1, Integer::sum));
    try {
      for (Chunk chunk : chunks) {
        if (length(chunk) == chunk.length()) {
          copyAsStored(chunk, out);
        } else {
          copyRefitted(chunk, out);
        }
        if (uses.merge(chunk.part(), -1, Integer::sum) == 0) {
          close(chunk.part());
        }
      }
    } catch (IOException | RuntimeException failure) {
      List.copyOf(open.keySet()).forEach(part -> Closing.after(failure, () -> close(part)));
      throw failure;
    }
  }

  private void copyAsStored(Chunk chunk, OutputStream out) throws IOException {
    for (long done = 0; done < chunk.length(); done += COPY_BYTES) {
      int length = (int) Math.min(COPY_BYTES, chunk.length() - done);
      source(chunk.part()).read(chunk.offset() + done, buffer, 0, length);
      if (done == 0 && table.format() == TableFormat.GEOJSON) {
        buffer[0] = copiedAny ? GeoJsonRows.SEPARATOR : (byte) ' ';
      }
      copiedAny = true;
      out.write(buffer, 0, length);
    }
  }

  /** The column of file names is as wide as the longest, which differs from run to run. */
  private void copyRefitted(Chunk chunk, OutputStream out) throws IOException {
    List<Column> columns = table.columns();
    int text = columns.stream().map(Column::kind).toList().indexOf(Column.Kind.TEXT);
    int textEnd = FitsRows.rowBytes(columns.subList(0, text + 1));
    int after = rowBytes - textEnd;
    int stored = (int) (chunk.length() / chunk.rows());
    int kept = Math.min(textEnd, stored - after);
    byte[] padding = new byte[textEnd - kept];
    byte[] rows = stored <= COPY_BYTES ? buffer : new byte[stored];
    for (int done = 0, count; done < chunk.rows(); done += count) {
      count = Math.min(rows.length / stored, chunk.rows() - done);
      source(chunk.part()).read(chunk.offset() + (long) done * stored, rows, 0, count * stored);
      for (int at = 0; at < count * stored; at += stored) {
        out.write(rows, at, kept);
        out.write(padding);
        out.write(rows, at + stored - after, after);
      }
    }
  }

  private ByteSource source(String part) throws IOException {
    ByteSource source = open.get(part);
    if (source == null) {
      if (open.size() == MAX_OPEN_PARTS) {
        close(open.keySet().iterator().next());
      }
      source =
          ByteSources.openStored(part.equals(Chunk.IN_OUTPUT) ? output : table.path(part), conf);
      open.put(part, source);
    }
    return source;
  }

  private void close(String part) throws IOException {
    ByteSource source = open.remove(part);
    if (source != null) {
      source.close();
    }
  }
}
