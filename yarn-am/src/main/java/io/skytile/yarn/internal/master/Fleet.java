package io.skytile.yarn.internal.master;

import java.util.List;
import java.util.Set;

/**
 * A job's executors at one moment.
 *
 * @param executors those that run or start, and the latest that have ended
 * @param requested containers asked for and not yet granted
 * @param expectedHosts hosts where an executor is starting, or is asked for by name
 * @param avoidedHosts hosts on which executors keep failing
 */
public record Fleet(
    List<Executor> executors, int requested, Set<String> expectedHosts, Set<String> avoidedHosts) {
  static final Fleet EMPTY = new Fleet(List.of(), 0, Set.of(), Set.of());

  /**
   * One executor.
   *
   * @param state "starting", "running", or how it ended
   */
  public record Executor(String id, String host, String container, String state, long tasks) {}
}
