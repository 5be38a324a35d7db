package io.skytile.formats.internal.io;

import static io.skytile.formats.internal.io.Locations.onDisk;

import io.skytile.formats.BadInputException;
import io.skytile.tiling.internal.placement.Block;
import io.skytile.tiling.internal.placement.BlockMap;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.security.AccessControlException;

/**
 * Looks at files and folders with their blocks. A local disk is asked directly: Hadoop's local file
 * system forks a process for each file's permissions, and trips over colons.
 */
public final class FileTree {
  /** The reason given for a folder that is not there when it is listed. */
  public static final String FOLDER_GONE = "the folder has gone";

  private static final long LOCAL_BLOCK_BYTES = 32 << 20;

  private static final int NAMES_PER_THREAD = 512;

  private final Configuration conf;
  private final long localBlockSize;

  public FileTree(Configuration conf) {
    this.conf = conf;
    this.localBlockSize = Math.max(1, conf.getLongBytes("fs.local.block.size", LOCAL_BLOCK_BYTES));
  }

  /** Empty if nothing has that name. */
  public Optional<FileEntry> find(Path path) throws IOException {
    String section = Section.suffixOf(path.getName());
    if (!section.isEmpty()) {
      return find(Section.strip(path)).map(file -> file.withSection(section));
    }
    return Retries.get(() -> findOnce(path));
  }

  /**
   * A text that changes whenever a file, or any file below a folder, does; empty if it is absent.
   */
  public String stamp(Path path) throws IOException {
    List<FileEntry> files = new ArrayList<>();
    FileEntry top = find(path).orElse(null);
    if (top == null) {
      return "";
    }
    addFiles(top, files);
    return files.stream().mapToLong(FileEntry::length).sum()
        + " "
        + files.stream().mapToLong(FileEntry::modifiedMillis).max().orElse(0);
  }

  /**
   * A file's length and time, and what else tells it from a replacement with equal ones. Empty if
   * it cannot be looked at.
   */
  String version(Path path) throws IOException {
    return Retries.get(
        () -> Locations.isLocal(path, conf) ? localVersion(path) : remoteVersion(path));
  }

  private static String localVersion(Path path) throws IOException {
    try {
      java.nio.file.Path file = onDisk(path);
      boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
      Map<String, Object> facts =
          Files.readAttributes(
              file, unix ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime");
      FileTime modified = (FileTime) Objects.requireNonNull(facts.get("lastModifiedTime"));
      FileTime changed = (FileTime) facts.getOrDefault("ctime", modified);
      return facts.get("size") + " " + modified.toMillis() + " " + changed.to(TimeUnit.NANOSECONDS);
    } catch (FileSystemException | InvalidPathException unseen) {
      return "";
    }
  }

  private String remoteVersion(Path path) throws IOException {
    try {
      FileSystem fs = path.getFileSystem(conf);
      FileStatus status = fs.getFileStatus(path);
      if (ObjectStores.holds(fs, path)) {
        return ObjectStores.version(status);
      }
      long id = status instanceof HdfsFileStatus hdfs ? hdfs.getFileId() : 0;
      return status.getLen() + " " + status.getModificationTime() + " " + id;
    } catch (FileNotFoundException | AccessControlException | AccessDeniedException unseen) {
      return "";
    }
  }

  private void addFiles(FileEntry entry, List<FileEntry> files) throws IOException {
    if (!entry.isFolder()) {
      files.add(entry);
      return;
    }
    for (FileEntry below : list(entry.path())) {
      if (!below.isHidden()) {
        addFiles(below, files);
      }
    }
  }

  private Optional<FileEntry> findOnce(Path path) throws IOException {
    if (Locations.isLocal(path)) {
      if (!Locations.canSpell(path)) {
        throw ByteSources.unspeakable(ByteSources.displayName(path));
      }
      return Files.exists(onDisk(path)) ? Optional.of(localEntry(path)) : Optional.empty();
    }
    FileSystem fs = path.getFileSystem(conf);
    try {
      FileStatus status = fs.getFileStatus(path);
      if (ObjectStores.holds(fs, path)) {
        return Optional.of(objectEntry(status));
      }
      BlockLocation[] blocks =
          status.isFile()
              ? fs.getFileBlockLocations(status, 0, status.getLen())
              : new BlockLocation[0];
      return Optional.of(entry(status, blocks));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    } catch (AccessControlException denied) {
      throw denied(path.toString());
    } catch (AccessDeniedException denied) {
      throw refusedByStore(path);
    }
  }

  /** The block size that a new file gets there. */
  public long blockSize(Path path) throws IOException {
    return Locations.isLocal(path)
        ? localBlockSize
        : path.getFileSystem(conf).getDefaultBlockSize(path);
  }

  /** A folder's entries, sorted by name. */
  public List<FileEntry> list(Path folder) throws IOException {
    return Retries.get(() -> listOnce(folder));
  }

  private List<FileEntry> listOnce(Path folder) throws IOException {
    List<FileEntry> entries = new ArrayList<>();
    if (Locations.isLocal(folder)) {
      InParallel.map(localNames(folder), names -> localEntries(folder, names))
          .forEach(entries::addAll);
    } else {
      try {
        FileSystem fs = folder.getFileSystem(conf);
        boolean objects = ObjectStores.holds(fs, folder);
        RemoteIterator<LocatedFileStatus> found = fs.listLocatedStatus(folder);
        while (found.hasNext()) {
          LocatedFileStatus status = found.next();
          entries.add(
              objects
                  ? objectEntry(status)
                  : entry(
                      status, status.isFile() ? status.getBlockLocations() : new BlockLocation[0]));
        }
      } catch (AccessControlException denied) {
        throw denied(folder.toString());
      } catch (AccessDeniedException denied) {
        throw refusedByStore(folder);
      } catch (FileNotFoundException removed) {
        // An object store may list a folder that has nothing in it, and then not find it.
        if (!ObjectStores.holds(folder.getFileSystem(conf), folder)) {
          throw gone(folder.toString());
        }
      }
      entries.sort(Comparator.comparing(FileEntry::name));
    }
    return entries;
  }

  /** Sorted, and in shares for threads, since a network disk answers for one file at a time. */
  private static List<List<String>> localNames(Path folder) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<java.nio.file.Path> found = Files.newDirectoryStream(onDisk(folder))) {
      found.forEach(name -> names.add(name.getFileName().toString()));
    } catch (AccessDeniedException denied) {
      throw denied(onDisk(folder).toString());
    } catch (NoSuchFileException removed) {
      throw gone(onDisk(folder).toString());
    } catch (DirectoryIteratorException failure) {
      throw failure.getCause();
    }
    Collections.sort(names);
    List<List<String>> shares = new ArrayList<>();
    for (int from = 0; from < names.size(); from += NAMES_PER_THREAD) {
      shares.add(names.subList(from, Math.min(names.size(), from + NAMES_PER_THREAD)));
    }
    return shares;
  }

  private List<FileEntry> localEntries(Path folder, List<String> names) throws IOException {
    List<FileEntry> entries = new ArrayList<>();
    for (String name : names) {
      entries.add(localEntry(Locations.child(folder, name)));
    }
    return entries;
  }

  /** A name that is the same for every link to a folder, so that a walk can stop at a loop. */
  public String identity(Path folder) throws IOException {
    try {
      return Locations.isLocal(folder) ? onDisk(folder).toRealPath().toString() : folder.toString();
    } catch (NoSuchFileException removed) {
      throw gone(onDisk(folder).toString());
    }
  }

  private FileEntry localEntry(Path path) throws IOException {
    BasicFileAttributes file;
    try {
      file = Files.readAttributes(onDisk(path), BasicFileAttributes.class);
    } catch (FileSystemException | InvalidPathException failure) {
      if (failure instanceof FileSystemException refused && !ByteSources.isLasting(refused)) {
        throw refused;
      }
      // A broken link stays in the list, so that opening it names it.
      return new FileEntry(path, false, 0, 0, localBlockSize, new BlockMap(List.of()));
    }
    long length = file.isDirectory() ? 0 : file.size();
    return new FileEntry(
        path,
        file.isDirectory(),
        length,
        file.lastModifiedTime().toMillis(),
        localBlockSize,
        BlockMap.local(length, localBlockSize));
  }

  private static FileEntry entry(FileStatus status, BlockLocation[] locations) throws IOException {
    long blockSize = Math.max(1, status.getBlockSize());
    return new FileEntry(
        status.getPath(),
        status.isDirectory(),
        status.getLen(),
        status.getModificationTime(),
        blockSize,
        // Erasure coding deals a group of several blocks out in small cells, so that no host has
        // any stretch of the file.
        status.isErasureCoded() ? BlockMap.local(status.getLen(), blockSize) : blocks(locations));
  }

  private static BlockMap blocks(BlockLocation[] locations) throws IOException {
    List<Block> blocks = new ArrayList<>();
    for (BlockLocation location : locations) {
      // HDFS's client makes a new string for each replica, and a plan may hold millions.
      List<String> hosts = Arrays.stream(location.getHosts()).map(String::intern).toList();
      blocks.add(new Block(location.getOffset(), location.getLength(), hosts));
    }
    return new BlockMap(blocks);
  }

  /** A connector reports one block on "localhost". Any range is as near as another. */
  private static FileEntry objectEntry(FileStatus status) {
    long blockSize = status.getBlockSize() > 0 ? status.getBlockSize() : LOCAL_BLOCK_BYTES;
    return new FileEntry(
        status.getPath(),
        status.isDirectory(),
        status.getLen(),
        ObjectStores.modifiedMillis(status),
        blockSize,
        BlockMap.local(status.getLen(), blockSize));
  }

  private static BadInputException refusedByStore(Path path) {
    return new BadInputException(
        path.toString(),
        "the store denies access",
        "Check the keys in the connector's settings, and what they may read.");
  }

  private static BadInputException denied(String name) {
    return new BadInputException(name, "permission denied", "Ask its owner for read access.");
  }

  private static BadInputException gone(String name) {
    return new BadInputException(name, FOLDER_GONE, "Check the path.");
  }
}
