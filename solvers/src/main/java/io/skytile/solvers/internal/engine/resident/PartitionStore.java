package io.skytile.solvers.internal.engine.resident;

import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The partitions that this process holds. Thread-safe. */
final class PartitionStore {
  /** One loading of a run's partitions; each return to a checkpoint makes a new one. */
  record Generation(String run, int number) implements Serializable {
    Generation next() {
      return new Generation(run, number + 1);
    }
  }

  private record Key(Generation generation, int index) {}

  private static final Map<Key, HeldPartition> PARTITIONS = new ConcurrentHashMap<>();

  private PartitionStore() {}

  static void put(Generation generation, int index, HeldPartition partition) throws IOException {
    HeldPartition earlierAttempt = PARTITIONS.put(new Key(generation, index), partition);
    if (earlierAttempt != null) {
      earlierAttempt.release();
    }
  }

  static HeldPartition get(Generation generation, int index) {
    HeldPartition partition = PARTITIONS.get(new Key(generation, index));
    if (partition == null) {
      throw new StateLostException("an executor no longer has its partition");
    }
    return partition;
  }

  /** Frees the same run's partitions of earlier generations. */
  static void releaseBefore(Generation generation) throws IOException {
    for (Key key : PARTITIONS.keySet()) {
      Generation held = key.generation();
      if (held.run().equals(generation.run()) && held.number() < generation.number()) {
        HeldPartition partition = PARTITIONS.remove(key);
        if (partition != null) {
          partition.release();
        }
      }
    }
  }
}
