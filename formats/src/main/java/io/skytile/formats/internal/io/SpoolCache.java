package io.skytile.formats.internal.io;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The decompressed content of the files in use and of the last few closed. A plan and the passes of
 * a job open one file in turn, and would each decompress it anew.
 */
final class SpoolCache {
  private static final int MAX_IDLE_FILES = 8;
  private static final long MAX_IDLE_MEMORY_BYTES = 3L * Spool.MAX_MEMORY_BYTES;

  /** In order of last use. Guards itself and each entry's count of users. */
  private static final Map<String, Entry> ENTRIES = new LinkedHashMap<>(16, 0.75f, true);

  private SpoolCache() {}

  static ByteSource open(StoredFile file) throws IOException {
    String key = file.identity();
    Entry entry;
    synchronized (ENTRIES) {
      entry = ENTRIES.computeIfAbsent(key, absent -> new Entry());
      entry.users++;
    }
    try {
      return new View(file.name(), entry, entry.load(file));
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, () -> release(entry));
      throw failure;
    }
  }

  private static void release(Entry released) throws IOException {
    synchronized (ENTRIES) {
      released.users--;
      int idle = 0;
      long memory = 0;
      for (Entry entry : ENTRIES.values()) {
        if (entry.users == 0) {
          idle++;
          memory += entry.spool.memoryBytes();
        }
      }
      Iterator<Entry> oldestFirst = ENTRIES.values().iterator();
      while (idle > MAX_IDLE_FILES || memory > MAX_IDLE_MEMORY_BYTES) {
        Entry entry = oldestFirst.next();
        if (entry.users == 0) {
          idle--;
          memory -= entry.spool.memoryBytes();
          oldestFirst.remove();
          entry.spool.close();
        }
      }
    }
  }

  private static final class Entry {
    private volatile Spool spool = new Spool();
    private boolean loaded;
    private int users;

    synchronized Spool load(StoredFile file) throws IOException {
      if (!loaded) {
        try {
          FileCompression.of(file).orElseThrow().copy(file, spool);
        } catch (IOException | RuntimeException | Error failure) {
          Closing.after(failure, spool);
          spool = new Spool();
          throw failure;
        }
        loaded = true;
      }
      return spool;
    }
  }

  private static final class View implements ByteSource {
    private final String name;
    private final Entry entry;
    private final Spool spool;
    private boolean closed;

    View(String name, Entry entry, Spool spool) {
      this.name = name;
      this.entry = entry;
      this.spool = spool;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public long length() {
      return spool.length();
    }

    @Override
    public void read(long position, byte[] out, int offset, int length) throws IOException {
      ByteSources.requireRange(this, position, length);
      spool.read(position, out, offset, length);
    }

    @Override
    public void close() throws IOException {
      if (!closed) {
        closed = true;
        release(entry);
      }
    }
  }
}
