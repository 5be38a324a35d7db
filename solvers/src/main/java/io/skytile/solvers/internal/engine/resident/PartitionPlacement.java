package io.skytile.solvers.internal.engine.resident;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Slot;
import io.skytile.solvers.internal.engine.resident.ResidentOptions.Persist;
import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Decides how many partitions there are, which slot holds each, and which of them wait on disk. */
final class PartitionPlacement {
  /** The heap of an executor that Spark and the collector's young generation take. */
  private static final long RESERVED_BYTES = 256 << 20;

  /** The share of the remaining heap that partitions may fill. */
  private static final double USABLE = 0.8;

  /** A partition that comes from disk should leave most of a slot's room to those that stay. */
  private static final int SPILLED_PARTITIONS_IN_ROOM = 4;

  /** Smaller partitions would not pay for their tasks. */
  private static final long MIN_ROOM_BYTES = 8 << 20;

  private final PartitionSource source;
  private final ResidentOptions options;
  private final List<Slot> slots;
  private final long room;

  PartitionPlacement(PartitionSource source, ResidentOptions options, List<Slot> slots) {
    this.source = source;
    this.options = options;
    this.slots = slots;
    this.room = Math.max(MIN_ROOM_BYTES, slots.stream().mapToLong(this::room).min().orElseThrow());
  }

  /** The heap that a task needs whatever its partition; a result is held again while it is sent. */
  static long overhead(PartitionSource source) {
    return source.workBytes() + 3 * source.resultBytes();
  }

  private long share(Slot slot) {
    return (slot.heapBytes() - RESERVED_BYTES) / Collections.frequency(slots, slot);
  }

  private long room(Slot slot) {
    return (long) (USABLE * (share(slot) - overhead(source)));
  }

  /** One partition a core where all fit, since more only add tasks and results. */
  int partitionCount() {
    long perSlot = ceilDiv(source.count(), slots.size()) * source.itemBytes();
    boolean stays = options.persist() == Persist.MEMORY && perSlot <= room;
    long each = stays ? 1 : ceilDiv(perSlot, room / SPILLED_PARTITIONS_IN_ROOM);
    long wanted =
        options.partitions().isPresent() ? options.partitions().getAsInt() : each * slots.size();
    return (int) Math.min(source.count(), wanted);
  }

  /**
   * Gives all slots equal shares, and within that puts a partition on a host that has its input.
   */
  List<Placed<Assignment>> assign(int partitions) throws ResidentException {
    long partitionBytes = ceilDiv(source.count(), partitions) * source.itemBytes();
    requireFit(partitions, partitionBytes);
    long quota = ceilDiv(partitions, slots.size());
    long inMemory = quota * partitionBytes <= room ? quota : room / partitionBytes - 1;
    int[] held = new int[slots.size()];
    List<Placed<Assignment>> assignments = new ArrayList<>();
    for (int index = 0; index < partitions; index++) {
      int first = firstItem(source, index, partitions);
      int count = firstItem(source, index + 1, partitions) - first;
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
      Assignment assignment = new Assignment(index, first, count, slots.get(slot), onDisk);
      assignments.add(new Placed<>(assignment, footprint, assignment.slot()));
    }
    return assignments;
  }

  private void requireFit(int partitions, long partitionBytes) throws ResidentException {
    long needed = partitionBytes + overhead(source);
    long free = slots.stream().mapToLong(this::share).min().orElseThrow();
    // A single partition has its executor to itself.
    long available = partitions == 1 ? slots.get(0).heapBytes() - RESERVED_BYTES : free;
    if (needed > available) {
      boolean splits = options.partitions().isPresent() && overhead(source) < free;
      throw new ResidentException(
          ("Not enough memory: a task needs %d MB of heap, %d MB of it for its partition, and has %d"
                  + " MB. %s fewer --threads, or a larger heap (SKYTILE_OPTS=-Xmx8g, or larger"
                  + " executors).")
              .formatted(
                  ceilDiv(needed, 1 << 20),
                  ceilDiv(partitionBytes, 1 << 20),
                  Math.max(0, available) >> 20,
                  splits ? "Use more --partitions," : "Use"));
    }
  }

  static int firstItem(PartitionSource source, int index, int partitions) {
    return (int) ((long) source.count() * index / partitions);
  }

  static long ceilDiv(long dividend, long divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
