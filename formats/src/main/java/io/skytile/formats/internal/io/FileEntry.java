package io.skytile.formats.internal.io;

import io.skytile.tiling.internal.placement.BlockMap;
import org.apache.hadoop.fs.Path;

/** What a file system says of a file or folder. */
public record FileEntry(
    Path path,
    boolean isFolder,
    long length,
    long modifiedMillis,
    long blockSize,
    BlockMap blocks) {
  /** Without the {@link Section} that may end its path. */
  public String name() {
    return Section.strip(path.getName());
  }

  FileEntry withSection(String suffix) {
    Path cut = ByteSources.sibling(path, name() + suffix);
    return new FileEntry(cut, isFolder, length, modifiedMillis, blockSize, blocks);
  }

  /** Whether a walk through folders passes this by: it is hidden, or Hadoop's unfinished work. */
  public boolean isHidden() {
    return name().startsWith(".") || name().equals("_temporary");
  }

  /** Whether only its name is known, as of a broken link. */
  public boolean isUnreachable() {
    return !isFolder && length == 0 && modifiedMillis == 0;
  }

  /** Whether it cannot be reached since its name was not decoded. */
  public boolean isUnspeakable() {
    return isUnreachable() && name().indexOf('\uFFFD') >= 0;
  }
}
