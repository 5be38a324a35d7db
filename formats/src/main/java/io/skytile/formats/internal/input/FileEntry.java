package io.skytile.formats.internal.input;

import io.skytile.tiling.internal.BlockMap;
import org.apache.hadoop.fs.Path;

/** What a file system says of a file or folder. */
public record FileEntry(
    Path path,
    boolean isFolder,
    long length,
    long modifiedMillis,
    long blockSize,
    BlockMap blocks) {
  public String name() {
    return path.getName();
  }
}
