package io.skytile.formats.internal.store;

import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.Locations;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.hadoop.fs.Path;

/**
 * A log in a store that keeps only closed files. The first flush writes FILE, and the later ones
 * FILE.more/1, FILE.more/2 and so on. A missing number ends the log.
 */
final class SegmentedLog extends OutputStream {
  private final OutputStore store;
  private final Path file;
  private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
  private int written;

  private SegmentedLog(OutputStore store, Path file) {
    this.store = store;
    this.file = file;
  }

  static OutputStream create(OutputStore store, Path file) throws IOException {
    store.delete(more(file));
    return new SegmentedLog(store, file);
  }

  /** Fetches the later segments only if the reader gets that far. */
  static InputStream open(OutputStore store, Path file) throws IOException {
    return new ProxyInputStream(store.open(file)) {
      private boolean inFirst = true;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] into) throws IOException {
        return read(into, 0, into.length);
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = in.read(into, offset, length);
        if (count >= 0 || !inFirst) {
          return count;
        }
        inFirst = false;
        in.close();
        in = new ByteArrayInputStream(laterSegments(store, file));
        return in.read(into, offset, length);
      }
    };
  }

  private static byte[] laterSegments(OutputStore store, Path file) throws IOException {
    Set<String> names = new HashSet<>();
    if (store.kind(more(file)) == OutputStore.Kind.FOLDER) {
      names.addAll(store.list(more(file)));
    }
    List<Path> segments = new ArrayList<>();
    while (names.contains(Integer.toString(segments.size() + 1))) {
      segments.add(segment(file, segments.size() + 1));
    }
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    InParallel.map(
            segments,
            segment -> {
              try (InputStream in = store.open(segment)) {
                return in.readAllBytes();
              }
            })
        .forEach(all::writeBytes);
    return all.toByteArray();
  }

  /** The head goes last, so that no later log of this name finds segments of this one. */
  static void delete(OutputStore store, Path file) throws IOException {
    store.delete(more(file));
    store.delete(file);
  }

  private static Path more(Path file) {
    return Locations.child(file.getParent(), file.getName() + ".more");
  }

  private static Path segment(Path file, int number) {
    return number == 0 ? file : new Path(more(file), Integer.toString(number));
  }

  @Override
  public void write(int value) {
    waiting.write(value);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    waiting.write(bytes, offset, length);
  }

  @Override
  public void flush() throws IOException {
    if (waiting.size() > 0) {
      try (OutputStream out = store.create(segment(file, written))) {
        waiting.writeTo(out);
      }
      written++;
      waiting.reset();
    }
  }

  @Override
  public void close() throws IOException {
    flush();
  }
}
