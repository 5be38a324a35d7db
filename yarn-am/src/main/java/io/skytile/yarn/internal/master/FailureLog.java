package io.skytile.yarn.internal.master;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Recent failures of executors. Old ones are forgotten, so that a long job is not worn down. */
final class FailureLog {
  static final long MEMORY_MILLIS = Duration.ofHours(1).toMillis();
  private static final int FAILURES_TO_AVOID = 2;

  private record Failure(long time, String host, boolean blamesNode) {}

  private final Deque<Failure> failures = new ArrayDeque<>();

  void add(long now, String host, Loss loss) {
    if (loss.blame() != Loss.Blame.NOBODY) {
      failures.add(new Failure(now, host, loss.blamesNode()));
    }
  }

  void forgetOld(long now) {
    failures.removeIf(failure -> now - failure.time() > MEMORY_MILLIS);
  }

  int count() {
    return failures.size();
  }

  /** Hosts that keep failing; none if that would be all, since then the nodes are not the cause. */
  Set<String> badHosts(int hostsInCluster) {
    Map<String, Integer> counts = new HashMap<>();
    Set<String> bad = new TreeSet<>();
    for (Failure failure : failures) {
      if (failure.blamesNode()
          && counts.merge(failure.host(), 1, Integer::sum) >= FAILURES_TO_AVOID) {
        bad.add(failure.host());
      }
    }
    return bad.size() < hostsInCluster ? bad : Set.of();
  }
}
