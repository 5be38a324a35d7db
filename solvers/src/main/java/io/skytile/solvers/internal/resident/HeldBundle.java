package io.skytile.solvers.internal.resident;

import io.skytile.solvers.internal.resident.Bundles.Pass;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A bundle on its executor, which refuses any pass that expects another number of updates. */
final class HeldBundle {
  private final @Nullable Bundle inMemory;
  private final @Nullable SpillFile onDisk;
  private long updates;

  /** Set during an update, and so left set by one that fails. */
  private @Nullable String damage;

  private HeldBundle(@Nullable Bundle inMemory, @Nullable SpillFile onDisk) {
    this.inMemory = inMemory;
    this.onDisk = onDisk;
  }

  static HeldBundle inMemory(Bundle bundle) {
    return new HeldBundle(bundle, null);
  }

  static HeldBundle onDisk(Bundle bundle, Path folder) throws IOException {
    return new HeldBundle(null, new SpillFile(folder, bundle));
  }

  synchronized <R> R inspect(long expectedUpdates, Pass<R> pass) throws IOException {
    return pass.apply(open(expectedUpdates));
  }

  synchronized <R> R update(long expectedUpdates, Pass<R> pass) throws IOException {
    Bundle bundle = open(expectedUpdates);
    damage = "a task stopped part-way";
    try {
      R result = pass.apply(bundle);
      if (onDisk != null) {
        onDisk.writeState(bundle);
      }
      updates++;
      damage = null;
      return result;
    } catch (IOException | RuntimeException | LinkageError failure) {
      damage = "a task failed (" + failure + ")";
      throw failure;
    }
  }

  private Bundle open(long expectedUpdates) throws IOException {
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
