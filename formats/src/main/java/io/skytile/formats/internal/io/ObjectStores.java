package io.skytile.formats.internal.io;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.viewfs.NotInMountpointException;

/** Tells an object store from a file system, by what its connector says that it can do. */
public final class ObjectStores {
  private static final String S3_STREAM = "fs.s3a.input.stream.type";

  private ObjectStores() {}

  /**
   * Whether files here are written once and as a whole. Such a store has no blocks and no hosts,
   * may ignore a flush or a new time, and may rename by copying.
   */
  public static boolean holds(FileSystem fs, Path path) throws IOException {
    try {
      return fs.hasPathCapability(path, CommonPathCapabilities.ABORTABLE_STREAM)
          || !(fs.hasPathCapability(path, CommonPathCapabilities.FS_TRUNCATE)
              || fs.hasPathCapability(path, CommonPathCapabilities.FS_SNAPSHOTS));
    } catch (NotInMountpointException aboveTheMounts) {
      return false;
    }
  }

  /**
   * S3A's default stream reads ahead into a cache of up to 2 GB, which no task's heap allows for.
   * Its classic one fetches the ranges that it is asked for.
   */
  public static void applyDefaults(Configuration conf) {
    conf.setIfUnset(S3_STREAM, "classic");
  }

  /** In whole seconds, since some servers give milliseconds in a listing and none for one file. */
  static long modifiedMillis(FileStatus status) {
    return status.getModificationTime() / 1000 * 1000;
  }

  /** The length and time, and the tag that tells two versions of the same second apart. */
  public static String version(FileStatus status) {
    String tag = status instanceof EtagSource tagged ? tagged.getEtag() : "";
    return status.getLen() + " " + modifiedMillis(status) + " " + tag;
  }
}
