package io.skytile.solvers.internal.resident;

import io.skytile.solvers.internal.resident.ResidentOptions.Persist;
import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Decides how many bundles there are, which slot holds each, and which of them wait on disk. */
final class BundlePlacement {
  /** The heap of an executor that Spark and the collector's young generation take. */
  private static final long RESERVED_BYTES = 256 << 20;

  /** The share of the remaining heap that bundles may fill. */
  private static final double USABLE = 0.8;

  /** A bundle that comes from disk should leave most of a slot's room to those that stay. */
  private static final int SPILLED_BUNDLES_IN_ROOM = 4;

  /** Smaller bundles would not pay for their tasks. */
  private static final long MIN_ROOM_BYTES = 8 << 20;

  private final BundleSource source;
  private final ResidentOptions options;
  private final List<Slot> slots;
  private final long room;

  BundlePlacement(BundleSource source, ResidentOptions options, List<Slot> slots) {
    this.source = source;
    this.options = options;
    this.slots = slots;
    this.room = Math.max(MIN_ROOM_BYTES, slots.stream().mapToLong(this::room).min().orElseThrow());
  }

  /** The heap that a task needs whatever its bundle; a result is held again while it is sent. */
  static long overhead(BundleSource source) {
    return source.workBytes() + 3 * source.resultBytes();
  }

  private long share(Slot slot) {
    return (slot.heapBytes() - RESERVED_BYTES) / Collections.frequency(slots, slot);
  }

  private long room(Slot slot) {
    return (long) (USABLE * (share(slot) - overhead(source)));
  }

  /** One bundle a core where all fit, since more only add tasks and results. */
  int bundleCount() {
    long perSlot = ceilDiv(source.count(), slots.size()) * source.itemBytes();
    boolean stays = options.persist() == Persist.MEMORY && perSlot <= room;
    long each = stays ? 1 : ceilDiv(perSlot, room / SPILLED_BUNDLES_IN_ROOM);
    long wanted =
        options.partitions().isPresent() ? options.partitions().getAsInt() : each * slots.size();
    return (int) Math.min(source.count(), wanted);
  }

  /** Gives all slots equal shares, and within that puts a bundle on a host that has its input. */
  List<Assignment> assign(int bundles) throws ResidentException {
    long bundleBytes = ceilDiv(source.count(), bundles) * source.itemBytes();
    requireFit(bundles, bundleBytes);
    long quota = ceilDiv(bundles, slots.size());
    long inMemory = quota * bundleBytes <= room ? quota : room / bundleBytes - 1;
    int[] held = new int[slots.size()];
    List<Assignment> assignments = new ArrayList<>();
    for (int index = 0; index < bundles; index++) {
      int first = firstItem(source, index, bundles);
      int count = firstItem(source, index + 1, bundles) - first;
      Footprint footprint = source.footprint(first, count);
      List<String> hosts = footprint.hosts();
      int slot =
          IntStream.range(0, slots.size())
              .filter(at -> held[at] < quota)
              .boxed()
              .min(
                  Comparator.comparing((Integer at) -> !hosts.contains(slots.get(at).host()))
                      .thenComparing(at -> held[at]))
              .orElseThrow();
      boolean onDisk = options.persist() == Persist.DISK || held[slot] >= inMemory;
      held[slot]++;
      assignments.add(
          new Assignment(index, first, count, footprint.bytes(), slots.get(slot), onDisk));
    }
    return assignments;
  }

  private void requireFit(int bundles, long bundleBytes) throws ResidentException {
    long needed = bundleBytes + overhead(source);
    long free = slots.stream().mapToLong(this::share).min().orElseThrow();
    // A single bundle has its executor to itself.
    long available = bundles == 1 ? slots.get(0).heapBytes() - RESERVED_BYTES : free;
    if (needed > available) {
      boolean splits = options.partitions().isPresent() && overhead(source) < free;
      throw new ResidentException(
          ("Not enough memory: a task needs %d MB of heap, %d MB of it for its bundle, and has %d"
                  + " MB. %s fewer --threads, or a larger heap (SKYTILE_OPTS=-Xmx8g, or larger"
                  + " executors).")
              .formatted(
                  ceilDiv(needed, 1 << 20),
                  ceilDiv(bundleBytes, 1 << 20),
                  Math.max(0, available) >> 20,
                  splits ? "Use more --partitions," : "Use"));
    }
  }

  static int firstItem(BundleSource source, int index, int bundles) {
    return (int) ((long) source.count() * index / bundles);
  }

  static long ceilDiv(long dividend, long divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
