package io.skytile.solvers.internal.engine.resident;

import io.skytile.solvers.internal.engine.resident.Partitions.Pass;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A partition on its executor, which refuses any pass that expects another number of updates. */
final class HeldPartition {
  private final @Nullable Partition inMemory;
  private final @Nullable SpillFile onDisk;
  private long updates;

  /** Set during an update, and so left set by one that fails. */
  private @Nullable String damage;

  /** Spills the partition to the folder, if there is one. */
  HeldPartition(Partition partition, @Nullable Path folder) throws IOException {
    this.inMemory = folder == null ? partition : null;
    this.onDisk = folder == null ? null : new SpillFile(folder, partition);
  }

  synchronized <R> R inspect(long expectedUpdates, Pass<R> pass) throws IOException {
    return pass.apply(open(expectedUpdates));
  }

  synchronized <R> R update(long expectedUpdates, Pass<R> pass) throws IOException {
    Partition partition = open(expectedUpdates);
    damage = "a task stopped part-way";
    try {
      R result = pass.apply(partition);
      if (onDisk != null) {
        onDisk.writeState(partition);
      }
      updates++;
      damage = null;
      return result;
    } catch (IOException | RuntimeException | LinkageError failure) {
      damage = "a task failed (" + failure + ")";
      throw failure;
    }
  }

  private Partition open(long expectedUpdates) throws IOException {
    if (damage != null) {
      throw new StateLostException(damage);
    }
    if (updates != expectedUpdates) {
      throw new StateLostException("a task ran twice");
    }
    return onDisk != null ? onDisk.read() : Objects.requireNonNull(inMemory);
  }

  void release() throws IOException {
    if (onDisk != null) {
      onDisk.close();
    }
  }
}
