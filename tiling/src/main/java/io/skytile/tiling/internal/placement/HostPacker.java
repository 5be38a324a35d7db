package io.skytile.tiling.internal.placement;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Packs small pieces of work into groups that share a host, in time linear in their number. */
public final class HostPacker {
  /** Opening a file costs about as much as reading this many bytes. */
  public static final long OPEN_COST_BYTES = 64 * 1024;

  private static final String NO_HOST = "";

  private HostPacker() {}

  /**
   * Groups of about {@code groupBytes}, each in the order given. Of an item's hosts, the one with
   * the least work so far takes it, so that replicas spread the load.
   */
  public static <T> List<List<T>> pack(
      List<T> items, Function<T, Footprint> footprints, long groupBytes) {
    return pack(items, footprints, groupBytes, OPEN_COST_BYTES);
  }

  /** The same, where each item counts {@code itemBytes} more than it holds. */
  public static <T> List<List<T>> pack(
      List<T> items, Function<T, Footprint> footprints, long groupBytes, long itemBytes) {
    List<List<T>> groups = new ArrayList<>();
    Map<String, HostLoad<T>> loads = new HashMap<>();
    for (T item : items) {
      Footprint footprint = footprints.apply(item);
      List<String> hosts = footprint.hosts();
      HostLoad<T> load =
          loads.computeIfAbsent(hosts.isEmpty() ? NO_HOST : hosts.get(0), h -> new HostLoad<>());
      for (String host : hosts) {
        HostLoad<T> other = loads.computeIfAbsent(host, h -> new HostLoad<>());
        load = other.totalBytes < load.totalBytes ? other : load;
      }
      long cost = footprint.bytes() + itemBytes;
      if (load.group.isEmpty() || load.groupBytes + cost > groupBytes) {
        load.group = new ArrayList<>();
        load.groupBytes = 0;
        groups.add(load.group);
      }
      load.group.add(item);
      load.groupBytes += cost;
      load.totalBytes += cost;
    }
    return groups;
  }

  private static final class HostLoad<T> {
    List<T> group = new ArrayList<>();
    long groupBytes;
    long totalBytes;
  }
}
