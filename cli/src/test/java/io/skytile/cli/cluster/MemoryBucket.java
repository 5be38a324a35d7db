package io.skytile.cli.cluster;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * An object store whose client can be made to die at any request. Files appear when they are
 * closed, a rename copies and deletes one at a time, and only listings give milliseconds.
 */
public final class MemoryBucket extends FileSystem {
  static final String ROOT = "memory://bucket";
  static final String OPTION = "-Dfs.memory.impl=" + MemoryBucket.class.getName();

  private record Stored(byte[] bytes, long time) {}

  /** The key of a folder's marker ends in a slash. */
  private final NavigableMap<String, Stored> objects = new TreeMap<>();

  private long clock = 1_000_000_123;
  private int changesLeft = Integer.MAX_VALUE;
  private Predicate<String> unlisted = key -> false;

  /** The one that commands in this JVM use, emptied. */
  static MemoryBucket empty() throws IOException {
    Configuration conf = new Configuration();
    conf.set("fs.memory.impl", MemoryBucket.class.getName());
    FileSystem.get(URI.create(ROOT), conf).close();
    return (MemoryBucket) FileSystem.get(URI.create(ROOT), conf);
  }

  synchronized void dieAfter(int changes) {
    changesLeft = changes;
  }

  /** Returns whether the client had died. Its lock goes at once, not after ten seconds. */
  synchronized boolean revive() {
    boolean died = changesLeft < 0;
    changesLeft = Integer.MAX_VALUE;
    objects.keySet().removeIf(key -> key.contains("/lock-"));
    return died;
  }

  synchronized void hideFromListings(Predicate<String> keys) {
    unlisted = keys;
  }

  synchronized List<String> files() {
    return objects.keySet().stream().filter(key -> !key.endsWith("/")).toList();
  }

  synchronized byte[] read(String key) {
    return objects.get(key).bytes();
  }

  synchronized void put(String key, byte[] bytes) throws IOException {
    change();
    objects.put(key, new Stored(bytes, clock += 1000));
  }

  /** This kind of failure is never tried again. */
  private void change() throws IOException {
    if (--changesLeft < 0) {
      throw new InterruptedIOException("the client has died");
    }
  }

  private static String key(Path path) {
    return path.toUri().getPath().replaceFirst("/$", "");
  }

  private List<String> within(String key) {
    List<String> keys = new ArrayList<>(objects.subMap(key + "/", key + "0").keySet());
    return objects.containsKey(key) ? List.of(key) : keys;
  }

  @Override
  public URI getUri() {
    return URI.create(ROOT);
  }

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return capability.equals(CommonPathCapabilities.ABORTABLE_STREAM);
  }

  @Override
  public synchronized FileStatus getFileStatus(Path path) throws IOException {
    return status(key(path), 1000);
  }

  private FileStatus status(String key, int tick) throws IOException {
    Path path = new Path(ROOT + "/" + key);
    Stored file = objects.get(key);
    if (file != null) {
      return new FileStatus(file.bytes().length, false, 1, 0, file.time() / tick * tick, path);
    } else if (key.isEmpty() || !within(key).isEmpty()) {
      return new FileStatus(0, true, 1, 0, 0, path);
    }
    throw new FileNotFoundException(key);
  }

  @Override
  public synchronized FileStatus[] listStatus(Path folder) throws IOException {
    String key = key(folder);
    if (status(key, 1).isFile()) {
      return new FileStatus[] {status(key, 1)};
    }
    NavigableMap<String, FileStatus> entries = new TreeMap<>();
    for (String below : within(key)) {
      String name = below.substring(key.length() + 1).split("/", -1)[0];
      if (!name.isEmpty() && !unlisted.test(below)) {
        entries.put(name, status(key + "/" + name, 1));
      }
    }
    return entries.values().toArray(FileStatus[]::new);
  }

  @Override
  public synchronized FSDataInputStream open(Path path, int buffer) throws IOException {
    status(key(path), 1);
    byte[] bytes = read(key(path));
    return new FSDataInputStream(
        new FSInputStream() {
          private int position;

          @Override
          public void seek(long to) {
            position = (int) to;
          }

          @Override
          public long getPos() {
            return position;
          }

          @Override
          public boolean seekToNewSource(long to) {
            return false;
          }

          @Override
          public int read() {
            return position < bytes.length ? bytes[position++] & 0xff : -1;
          }
        });
  }

  @Override
  public FSDataOutputStream create(
      Path path, FsPermission mode, boolean over, int buffer, short n, long block, Progressable p) {
    return new FSDataOutputStream(
        new ByteArrayOutputStream() {
          @Override
          public void close() throws IOException {
            put(key(path), toByteArray());
          }
        },
        null);
  }

  @Override
  public FSDataOutputStream append(Path path, int buffer, Progressable progress) {
    throw new UnsupportedOperationException("An object cannot grow");
  }

  @Override
  public synchronized boolean rename(Path from, Path to) throws IOException {
    List<String> keys = within(key(from));
    for (String key : keys) {
      put(key(to) + key.substring(key(from).length()), read(key));
      change();
      objects.remove(key);
    }
    return !keys.isEmpty();
  }

  @Override
  public synchronized boolean delete(Path path, boolean recursive) throws IOException {
    List<String> keys = within(key(path));
    for (String key : keys) {
      change();
      objects.remove(key);
    }
    return !keys.isEmpty();
  }

  @Override
  public synchronized boolean mkdirs(Path path, FsPermission mode) throws IOException {
    if (!exists(path)) {
      put(key(path) + "/", new byte[0]);
    }
    return true;
  }

  @Override
  public void setWorkingDirectory(Path folder) {
    throw new UnsupportedOperationException("Paths here are absolute");
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path(ROOT + "/");
  }
}
