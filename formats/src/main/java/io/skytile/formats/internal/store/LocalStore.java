package io.skytile.formats.internal.store;

import static io.skytile.formats.internal.io.Locations.onDisk;
import static java.nio.file.StandardOpenOption.WRITE;

import io.skytile.formats.internal.io.Locations;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** The local disk. */
public final class LocalStore implements OutputStore {
  private static final int BUFFER_BYTES = 1 << 16;

  @Override
  public Path qualify(Path path) {
    return new Path("file", null, onDisk(path).toString());
  }

  @Override
  public Kind kind(Path path) {
    java.nio.file.Path file = onDisk(path);
    if (Files.isDirectory(file)) {
      return Kind.FOLDER;
    }
    if (Files.exists(file)) {
      return Files.isRegularFile(file) ? Kind.FILE : Kind.SPECIAL;
    }
    return Files.isSymbolicLink(file) ? Kind.FILE : Kind.ABSENT;
  }

  @Override
  public List<String> list(Path folder) throws IOException {
    try (Stream<java.nio.file.Path> entries = Files.list(onDisk(folder))) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }

  @Override
  public boolean holds(Path path, Path other) throws IOException {
    String scheme = other.toUri().getScheme();
    if (scheme != null && !scheme.equals("file")) {
      return false;
    }
    java.nio.file.Path outer = onDisk(path);
    java.nio.file.Path inner = onDisk(other);
    return Files.exists(outer)
        && Files.exists(inner)
        && (Files.isSameFile(outer, inner) || inner.toRealPath().startsWith(outer.toRealPath()));
  }

  @Override
  public void checkWritable(Path folder) throws IOException {
    if (!Files.isWritable(onDisk(folder))) {
      throw new AccessDeniedException(folder.toString());
    }
  }

  @Override
  public void makeFolders(Path folder) throws IOException {
    if (!Files.isDirectory(onDisk(folder))) {
      Files.createDirectories(onDisk(folder));
    }
  }

  @Override
  public OutputStream create(Path file) throws IOException {
    return new BufferedOutputStream(Files.newOutputStream(onDisk(file)), BUFFER_BYTES);
  }

  @Override
  public OutputStream createLog(Path file) throws IOException {
    return create(file);
  }

  @Override
  public boolean isFedFromParent(Path folder) {
    java.nio.file.Path parent = onDisk(folder.getParent());
    try {
      return Files.isWritable(parent)
          && Files.getFileStore(parent).equals(Files.getFileStore(onDisk(folder)));
    } catch (IOException unknownMount) {
      return false;
    }
  }

  @Override
  public InputStream open(Path file) throws IOException {
    return Files.newInputStream(onDisk(file));
  }

  @Override
  public void join(List<Path> parts, Path file) throws IOException {
    try (FileChannel whole = FileChannel.open(onDisk(parts.get(0)), WRITE)) {
      whole.position(whole.size());
      for (Path part : parts.subList(1, parts.size())) {
        append(onDisk(part), whole);
        // At once, so that the disk never holds the image twice.
        Files.delete(onDisk(part));
      }
    }
    replace(parts.get(0), file);
  }

  private static void append(java.nio.file.Path part, FileChannel whole) throws IOException {
    try (FileChannel source = FileChannel.open(part)) {
      long size = source.size();
      for (long done = 0; done < size; ) {
        long sent = source.transferTo(done, size - done, whole);
        if (sent <= 0) {
          throw new EOFException("a part shrank while it was copied");
        }
        done += sent;
      }
    }
  }

  @Override
  public void move(Path from, Path to) throws IOException {
    Files.move(onDisk(from), onDisk(to));
  }

  @Override
  public void replace(Path from, Path to) throws IOException {
    Files.move(onDisk(from), onDisk(to), StandardCopyOption.ATOMIC_MOVE);
    // "hdfs dfs -get -crc" leaves this beside a file, and Hadoop would call the new one corrupt.
    java.nio.file.Path checksums = onDisk(to).resolveSibling("." + to.getName() + ".crc");
    if (Files.exists(checksums)) {
      Files.delete(checksums);
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    if (Files.isDirectory(onDisk(path), LinkOption.NOFOLLOW_LINKS)) {
      for (String name : list(path)) {
        delete(Locations.child(path, name));
      }
    }
    Files.deleteIfExists(onDisk(path));
  }

  @Override
  public void deleteIfEmpty(Path folder) throws IOException {
    try {
      if (Files.isDirectory(onDisk(folder), LinkOption.NOFOLLOW_LINKS)) {
        Files.deleteIfExists(onDisk(folder));
      }
    } catch (DirectoryNotEmptyException inUse) {
      // It stays.
    }
  }

  @Override
  public void deleteAllBut(Path folder, Predicate<String> kept) throws IOException {
    if (kind(folder) != Kind.FOLDER) {
      return;
    }
    for (String name : list(folder)) {
      Path child = Locations.child(folder, name);
      if (Files.isDirectory(onDisk(child), LinkOption.NOFOLLOW_LINKS)) {
        deleteAllBut(child, below -> kept.test(name + "/" + below));
        deleteIfEmpty(child);
      } else if (!kept.test(name)) {
        delete(child);
      }
    }
  }
}
