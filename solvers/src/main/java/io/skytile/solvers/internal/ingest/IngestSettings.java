package io.skytile.solvers.internal.ingest;

import org.jspecify.annotations.Nullable;

/**
 * What the user asks of a run of ingest. Absent values are null.
 *
 * @param set the set's folder, as it was typed
 * @param name for the only input, in place of its file's name
 * @param command recorded in each shard, unless empty
 */
public record IngestSettings(
    String set,
    boolean pack,
    boolean append,
    boolean overwrite,
    @Nullable Integer halo,
    @Nullable Long blockSize,
    @Nullable String name,
    String command) {
  /** Enough for windows of 33 rows. */
  public static final int DEFAULT_HALO = 16;
}
