package io.skytile.solvers.internal.resident;

import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The bundles that this process holds. Thread-safe. */
final class BundleStore {
  /** One loading of a run's bundles; each return to a checkpoint makes a new one. */
  record Generation(String run, int number) implements Serializable {
    Generation next() {
      return new Generation(run, number + 1);
    }
  }

  private record Key(Generation generation, int index) {}

  private static final Map<Key, HeldBundle> BUNDLES = new ConcurrentHashMap<>();

  private BundleStore() {}

  static void put(Generation generation, int index, HeldBundle bundle) throws IOException {
    HeldBundle earlierAttempt = BUNDLES.put(new Key(generation, index), bundle);
    if (earlierAttempt != null) {
      earlierAttempt.release();
    }
  }

  static HeldBundle get(Generation generation, int index) {
    HeldBundle bundle = BUNDLES.get(new Key(generation, index));
    if (bundle == null) {
      throw new StateLostException("an executor no longer has its bundle");
    }
    return bundle;
  }

  /** Frees the same run's bundles of earlier generations. */
  static void releaseBefore(Generation generation) throws IOException {
    for (Key key : BUNDLES.keySet()) {
      Generation held = key.generation();
      if (held.run().equals(generation.run()) && held.number() < generation.number()) {
        HeldBundle bundle = BUNDLES.remove(key);
        if (bundle != null) {
          bundle.release();
        }
      }
    }
  }
}
