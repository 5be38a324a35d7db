package io.skytile.yarn.internal.master;

import java.util.List;

/**
 * How far a job has come, as its own code measures it.
 *
 * @param share from 0 to 1
 * @param tasks finished tasks that read from files
 */
public record JobStatus(
    double share,
    long tasks,
    long nodeLocalTasks,
    long bytesRead,
    long remoteBytesRead,
    List<Skipped> skipped) {
  public static final JobStatus NOT_STARTED = new JobStatus(0, 0, 0, 0, 0, List.of());

  /** An input that was left out. */
  public record Skipped(String file, String cause) {}
}
