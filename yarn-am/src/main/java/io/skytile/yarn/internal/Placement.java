package io.skytile.yarn.internal;

import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.ToIntFunction;

/**
 * Chooses hosts for executors, as a pure function in time linear in the splits.
 *
 * <p>Each executor claims an equal share of the unread bytes from the splits on its host, and the
 * next goes where most bytes are still unclaimed. A split claimed on one host no longer counts for
 * its other replicas, so executors spread over different data.
 */
public final class Placement {
  /** A host's first executor makes reads local, while a further one only evens out the load. */
  private static final int FIRST_EXECUTOR_WEIGHT = 8;

  private static final Comparator<Bid> BEST_FIRST =
      Comparator.comparingLong(Bid::score).reversed().thenComparing(bid -> bid.host().name);

  private final Map<String, Host> hosts = new HashMap<>();
  private long totalBytes;

  private Placement(List<Footprint> unread) {
    for (Footprint footprint : unread) {
      // An empty file is still a task.
      Split split = new Split(Math.max(1, footprint.bytes()));
      for (String name : footprint.hosts()) {
        Host host = hosts.computeIfAbsent(name, Host::new);
        host.splits.add(split);
        host.unclaimedBytes += split.bytes;
        split.hosts.add(host);
      }
      totalBytes += split.bytes;
    }
  }

  /**
   * A host for each new executor, best first. The list is shorter than {@code count} when no host
   * with room has unclaimed bytes: the rest may go anywhere.
   *
   * @param present the executors that each host has or is about to get
   * @param room how many executors a host may have in all
   */
  public static List<String> choose(
      List<Footprint> unread, Map<String, Integer> present, int count, ToIntFunction<String> room) {
    Placement placement = new Placement(unread);
    long executors = count + present.values().stream().mapToLong(Integer::longValue).sum();
    long share = placement.totalBytes / Math.max(1, executors);
    new TreeMap<>(present)
        .forEach(
            (name, number) -> {
              Host host = placement.hosts.get(name);
              for (int i = 0; host != null && i < number; i++) {
                host.addExecutor(share);
              }
            });
    return placement.place(count, share, room);
  }

  /** About the fewest hosts that hold every split between them. */
  public static int hostsNeeded(List<Footprint> splits) {
    return new Placement(splits).place(Integer.MAX_VALUE, Long.MAX_VALUE, host -> 1).size();
  }

  private List<String> place(int count, long share, ToIntFunction<String> room) {
    PriorityQueue<Bid> bids = new PriorityQueue<>(BEST_FIRST);
    hosts.values().forEach(host -> bids.add(host.bid()));
    List<String> chosen = new ArrayList<>();
    while (chosen.size() < count && !bids.isEmpty()) {
      Bid bid = bids.remove();
      Host host = bid.host();
      if (host.unclaimedBytes == 0 || host.executors >= room.applyAsInt(host.name)) {
        continue;
      }
      // Scores only fall, so a bid that is still current is the best; a stale one queues again.
      if (bid.score() == host.bid().score()) {
        host.addExecutor(share);
        chosen.add(host.name);
      }
      bids.add(host.bid());
    }
    return chosen;
  }

  private record Bid(Host host, long score) {}

  private static final class Split {
    final long bytes;
    final List<Host> hosts = new ArrayList<>(3);
    boolean claimed;

    Split(long bytes) {
      this.bytes = bytes;
    }
  }

  private static final class Host {
    final String name;
    final List<Split> splits = new ArrayList<>();
    int nextSplit;
    long unclaimedBytes;
    int executors;

    Host(String name) {
      this.name = name;
    }

    Bid bid() {
      return new Bid(this, unclaimedBytes * (executors == 0 ? FIRST_EXECUTOR_WEIGHT : 1));
    }

    void addExecutor(long share) {
      executors++;
      long claimed = 0;
      for (; nextSplit < splits.size(); nextSplit++) {
        Split split = splits.get(nextSplit);
        if (split.claimed) {
          continue;
        }
        if (claimed > 0 && split.bytes > share - claimed) {
          return;
        }
        split.claimed = true;
        claimed += split.bytes;
        split.hosts.forEach(holder -> holder.unclaimedBytes -= split.bytes);
      }
    }
  }
}
