package io.skytile.formats.internal.io;

import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Turns a path as a user types it into a qualified Hadoop path. */
public final class Locations {
  /** Hadoop would take whatever precedes a colon for a scheme, as in {@code 12:30:00.fits}. */
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*://|(file|hdfs):/");

  private Locations() {}

  /** A name without a scheme lies on the default file system, relative to its working folder. */
  public static Path resolve(String text, Configuration conf) throws IOException {
    if (SCHEME.matcher(text).lookingAt()) {
      Path path = new Path(text);
      return isLocal(path) ? local(path.toUri().getPath()) : qualified(path, conf);
    }
    if (isLocalByDefault(conf)) {
      return local(text);
    }
    return qualified(new Path(null, null, text.isEmpty() ? "." : text), conf);
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** Also for a path without a scheme, which lies on the default file system. */
  public static boolean isLocal(Path path, Configuration conf) {
    String scheme = path.toUri().getScheme();
    return scheme != null ? scheme.equals("file") : isLocalByDefault(conf);
  }

  public static java.nio.file.Path onDisk(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath()).toAbsolutePath();
  }

  /** Whether this JVM's locale has the characters of a local path. */
  static boolean canSpell(Path path) {
    try {
      onDisk(path);
      return true;
    } catch (InvalidPathException unmappable) {
      return false;
    }
  }

  /** A folder's entry, whatever characters its name holds. */
  public static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, name));
  }

  /** The usual value is tried first: to load FileSystem is to parse all of Hadoop's defaults. */
  private static boolean isLocalByDefault(Configuration conf) {
    return "file:///".equals(conf.get(FileSystem.FS_DEFAULT_NAME_KEY))
        || "file".equals(FileSystem.getDefaultUri(conf).getScheme());
  }

  private static Path local(String name) throws IOException {
    File file = new File(name).getAbsoluteFile();
    // Hadoop drops "link/.." as text, while the system follows the link first.
    File parent = file.getParentFile();
    if (parent != null && name.contains("..")) {
      file = new File(parent.getCanonicalFile(), file.getName());
    }
    return new Path("file", null, file.getPath());
  }

  private static Path qualified(Path path, Configuration conf) throws IOException {
    return path.getFileSystem(conf).makeQualified(path);
  }
}
