package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Opens files, on any Hadoop file system, to be read by position. */
public final class ByteSources {
  private static final Pattern WRONG_NAME =
      Pattern.compile("Not a directory|symbolic link|name too long|not permitted");

  private ByteSources() {}

  /** The file's content; gzip and bzip2, known by their first bytes, arrive decompressed. */
  public static ByteSource open(Path path, Configuration conf) throws IOException {
    StoredFile stored = openStored(path, conf);
    try {
      return stored.isCompressed() ? stored.decompress() : stored;
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, stored);
      throw failure;
    }
  }

  /** The file's bytes as they are stored, whatever they look like. */
  public static StoredFile openStored(Path path, Configuration conf) throws IOException {
    boolean local = Locations.isLocal(path, conf);
    return RetryingFile.open(
        path, () -> local ? LocalFile.open(path.toUri().getPath()) : RemoteFile.open(path, conf));
  }

  /** A plain path for a local file, else the URI, without percent escapes. */
  public static String displayName(Path path) {
    URI uri = path.toUri();
    return uri.getScheme() == null || uri.getScheme().equals("file")
        ? uri.getPath()
        : path.toString();
  }

  /** The file of this name in the same folder. Hadoop's own constructors trip over colons. */
  public static Path sibling(Path path, String name) {
    URI uri = path.toUri();
    String folder = uri.getPath().substring(0, uri.getPath().lastIndexOf('/') + 1);
    return new Path(uri.getScheme(), uri.getAuthority(), (folder.isEmpty() ? "./" : folder) + name);
  }

  /** Whether an ordinary file, not a folder, has this path. */
  public static boolean isFile(Path path, Configuration conf) throws IOException {
    return Locations.isLocal(path, conf)
        ? new File(path.toUri().getPath()).isFile()
        : Retries.get(() -> RemoteFile.isFile(path, conf));
  }

  /** The names of the files in the same folder; none if it may not be listed. */
  public static List<String> siblingFiles(Path path, Configuration conf) throws IOException {
    if (!Locations.isLocal(path, conf)) {
      return Retries.get(() -> RemoteFile.siblingFiles(path, conf));
    }
    File[] files =
        new File(path.toUri().getPath()).getAbsoluteFile().getParentFile().listFiles(File::isFile);
    return files == null ? List.of() : Arrays.stream(files).map(File::getName).toList();
  }

  /** Whether a local file is to blame, as it is not for an I/O error or a lack of descriptors. */
  public static boolean isLasting(FileSystemException failure) {
    return failure instanceof NoSuchFileException
        || failure instanceof AccessDeniedException
        || WRONG_NAME.matcher(String.valueOf(failure.getReason())).find();
  }

  static BadInputException missing(String name) {
    return new BadInputException(name, "there is no such file", "Check the path.");
  }

  /** For a name whose bytes are not text in this JVM's locale. */
  public static BadInputException unspeakable(String name) {
    return new BadInputException(
        name,
        "its name is not valid in this locale",
        "Set LC_ALL=C.UTF-8, and give it a name in UTF-8.");
  }

  static BadInputException folder(String name) {
    return new BadInputException(name, "it is a folder", "Name a file in it.");
  }

  static BadInputException denied(String name) {
    return new BadInputException(name, "permission is denied", "Ask its owner for read access.");
  }

  static void requireRange(ByteSource source, long position, int length) throws IOException {
    if (position < 0 || position > source.length() - length) {
      throw truncated(source.name(), position, length, source.length());
    }
  }

  static BadInputException truncated(String name, long position, int length, long fileLength) {
    return new BadInputException(
        name,
        "it is truncated: %d bytes are needed at offset %d, but it has %d in all"
            .formatted(length, position, fileLength),
        "Copy it from its source again.");
  }
}
