package io.skytile.yarn.internal;

import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.viewfs.ViewFileSystem;
import org.apache.hadoop.yarn.api.records.LocalResource;
import org.apache.hadoop.yarn.api.records.LocalResourceType;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;
import org.apache.hadoop.yarn.api.records.URL;

/** A file that a NodeManager fetches before it starts a container. */
public record ShippedFile(
    Path path,
    long length,
    long modified,
    LocalResourceType type,
    LocalResourceVisibility visibility)
    implements Serializable {

  public static ShippedFile of(
      FileStatus file, LocalResourceType type, LocalResourceVisibility visibility) {
    return new ShippedFile(
        file.getPath(), file.getLen(), file.getModificationTime(), type, visibility);
  }

  /** A file under its real name, since NodeManagers need not share the client's mount table. */
  public static FileStatus behindMounts(FileSystem fs, Path file) throws IOException {
    if (!(fs instanceof ViewFileSystem)) {
      return fs.getFileStatus(file);
    }
    Path real = fs.resolvePath(file);
    return real.getFileSystem(fs.getConf()).getFileStatus(real);
  }

  LocalResource toResource() {
    return LocalResource.newInstance(URL.fromPath(path), type, visibility, length, modified);
  }
}
