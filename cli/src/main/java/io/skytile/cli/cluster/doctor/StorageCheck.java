package io.skytile.cli.cluster.doctor;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.OutputLock;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Writes as a job does: takes a lock, lets tasks write parts, and joins them. Leaves nothing. */
final class StorageCheck {
  private static final String SUBJECT = "storage";
  private static final int PARTS = 3;
  private static final int PART_BYTES = 4096;

  private StorageCheck() {}

  static Finding run(Configuration conf, Path folder, TaskEngine engine) {
    String name = ByteSources.displayName(folder);
    try {
      StagedOutput.checkFolder(conf, folder);
      try (StagedOutput staged = StagedOutput.begin(conf, new Path(folder, ".doctor"), false);
          OutputLock lock = OutputLock.acquire(conf, staged.scratch(), name)) {
        staged.store().join(writeParts(staged.scratch().toString(), engine), staged.result());
        lock.verify();
        return holdsTheParts(staged)
            ? howJoined(conf, staged, name)
            : Finding.problem(
                SUBJECT, name + " gave back other bytes than were written. Use another store.");
      }
    } catch (IOException failure) {
      return Finding.problem(
          SUBJECT, String.valueOf(OutputException.of(name, failure).getMessage()));
    }
  }

  private static List<Path> writeParts(String scratch, TaskEngine engine) throws IOException {
    return engine.collect(
        IntStream.range(0, PARTS).mapToObj(part -> new Placed<>(part, Footprint.EMPTY)).toList(),
        (part, scope) -> {
          Path file = new Path(scratch, "part-" + UUID.randomUUID());
          try (OutputStream out = OutputStore.of(scope.configuration(), file).create(file)) {
            out.write(content(part));
          }
          return file;
        });
  }

  private static byte[] content(int part) {
    byte[] bytes = new byte[PART_BYTES];
    Arrays.fill(bytes, (byte) (part + 1));
    return bytes;
  }

  private static boolean holdsTheParts(StagedOutput staged) throws IOException {
    try (InputStream in = staged.store().open(staged.result())) {
      for (int part = 0; part < PARTS; part++) {
        if (!Arrays.equals(in.readNBytes(PART_BYTES), content(part))) {
          return false;
        }
      }
      return in.read() < 0;
    }
  }

  private static Finding howJoined(Configuration conf, StagedOutput staged, String name)
      throws IOException {
    Path file = staged.result();
    String works = name + " takes a lock and parts, which ";
    if (Locations.isLocal(file)) {
      return Finding.ok(SUBJECT, works + "are joined on the disk");
    } else if (staged.store().movesByCopying()) {
      return Finding.ok(SUBJECT, works + "the driver joins by an upload, as in any object store");
    }
    // A concat keeps each part's block.
    long length = (long) PARTS * PART_BYTES;
    return file.getFileSystem(conf).getFileBlockLocations(file, 0, length).length == PARTS
        ? Finding.ok(SUBJECT, works + "concat joins without a copy")
        : Finding.warning(
            SUBJECT,
            works
                + "the driver must copy, since concat is refused there. Large images are written"
                + " faster on HDFS outside encryption zones.");
  }
}
