package io.skytile.tiling.internal.placement;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How many bytes a piece of work reads, and how many of them each host holds.
 *
 * @param bytesByHost counts every replica, so its sum may exceed {@code bytes}
 */
public record Footprint(long bytes, Map<String, Long> bytesByHost) implements Serializable {
  public static final Footprint EMPTY = new Footprint(0, Map.of());

  /** A host this close to the best one is as good: replicas differ only by a block's edge. */
  private static final double NEAR_BEST = 0.8;

  public Footprint {
    bytesByHost = Map.copyOf(bytesByHost);
  }

  public static Footprint sum(Iterable<Footprint> parts) {
    long bytes = 0;
    Map<String, Long> byHost = new HashMap<>();
    for (Footprint part : parts) {
      bytes += part.bytes;
      part.bytesByHost.forEach((host, held) -> byHost.merge(host, held, Long::sum));
    }
    return new Footprint(bytes, byHost);
  }

  /** The hosts that hold most of the bytes, best first; empty for a local file. */
  public List<String> hosts() {
    long best = mostOnOneHost();
    Comparator<Map.Entry<String, Long>> byBytes = Map.Entry.comparingByValue();
    return bytesByHost.entrySet().stream()
        .filter(entry -> entry.getValue() >= NEAR_BEST * best)
        .sorted(byBytes.reversed().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The bytes that even the best host must fetch from others. */
  public long remoteBytes() {
    return bytesByHost.isEmpty() ? 0 : bytes - mostOnOneHost();
  }

  private long mostOnOneHost() {
    long most = 0;
    for (long held : bytesByHost.values()) {
      most = Math.max(most, held);
    }
    return most;
  }
}
