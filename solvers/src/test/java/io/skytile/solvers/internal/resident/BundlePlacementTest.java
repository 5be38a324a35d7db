package io.skytile.solvers.internal.resident;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class BundlePlacementTest {
  private static final long MB = 1 << 20;
  private static final List<Slot> SLOTS =
      List.of(new Slot("b", "1", 1256 * MB), new Slot("a", "2", 1256 * MB));

  @Test
  void stateThatFitsIsOneBundleForEachCoreBesideItsInput() throws IOException {
    List<Assignment> bundles = place(1000, ResidentOptions.DEFAULTS);
    assertThat(bundles).extracting(bundle -> bundle.slot().host()).containsExactly("a", "b");
    assertThat(bundles).noneMatch(Assignment::onDisk);
  }

  @Test
  void stateThatOutgrowsMemorySpillsInPart() throws IOException {
    List<Assignment> bundles = place(10_000, ResidentOptions.DEFAULTS);
    int inMemory = bundles.stream().filter(b -> !b.onDisk()).mapToInt(Assignment::count).sum();
    assertThat(bundles.stream().mapToInt(Assignment::count).sum()).isEqualTo(10_000);
    assertThat(inMemory).isBetween(1000, 1600);
    assertThat(bundles).filteredOn(b -> b.slot().host().equals("a")).hasSize(bundles.size() / 2);
  }

  @Test
  void bundleThatCannotFitIsRefusedWithItsSize() {
    assertThatThrownBy(() -> place(10_000, ResidentOptions.DEFAULTS.withPartitions(2)))
        .hasMessageContainingAll("needs 5000 MB", "has 1000 MB", "more --partitions");
  }

  @Test
  void thereAreNoMoreBundlesThanItems() throws IOException {
    assertThat(place(3, ResidentOptions.DEFAULTS.withPartitions(8))).hasSize(3);
  }

  private static List<Assignment> place(int megabytes, ResidentOptions options) throws IOException {
    BundlePlacement placement =
        new BundlePlacement(new Counters(megabytes, MB, 0, 0), options, SLOTS);
    return placement.assign(placement.bundleCount());
  }
}
