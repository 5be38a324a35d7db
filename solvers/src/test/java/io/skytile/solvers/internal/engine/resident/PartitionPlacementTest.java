package io.skytile.solvers.internal.engine.resident;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Slot;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class PartitionPlacementTest {
  private static final long MB = 1 << 20;
  private static final List<Slot> SLOTS =
      List.of(new Slot("b", "1", 1256 * MB), new Slot("a", "2", 1256 * MB));

  @Test
  void stateThatFitsIsOnePartitionForEachCoreBesideItsInput() throws IOException {
    List<Assignment> partitions = place(1000, ResidentOptions.DEFAULTS);
    assertThat(partitions)
        .extracting(partition -> partition.slot().host())
        .containsExactly("a", "b");
    assertThat(partitions).noneMatch(Assignment::onDisk);
  }

  @Test
  void stateThatOutgrowsMemorySpillsInPart() throws IOException {
    List<Assignment> partitions = place(10_000, ResidentOptions.DEFAULTS);
    int inMemory = partitions.stream().filter(b -> !b.onDisk()).mapToInt(Assignment::count).sum();
    assertThat(partitions.stream().mapToInt(Assignment::count).sum()).isEqualTo(10_000);
    assertThat(inMemory).isBetween(1000, 1600);
    assertThat(partitions)
        .filteredOn(b -> b.slot().host().equals("a"))
        .hasSize(partitions.size() / 2);
  }

  @Test
  void partitionThatCannotFitIsRefusedWithItsSize() {
    assertThatThrownBy(() -> place(10_000, ResidentOptions.DEFAULTS.withPartitions(2)))
        .hasMessageContainingAll("needs 5000 MB", "has 1000 MB", "more --partitions");
  }

  @Test
  void thereAreNoMorePartitionsThanItems() throws IOException {
    assertThat(place(3, ResidentOptions.DEFAULTS.withPartitions(8))).hasSize(3);
  }

  private static List<Assignment> place(int megabytes, ResidentOptions options) throws IOException {
    PartitionPlacement placement =
        new PartitionPlacement(new Counters(megabytes, MB, 0, 0), options, SLOTS);
    return placement.assign(placement.partitionCount()).stream().map(Placed::input).toList();
  }
}
