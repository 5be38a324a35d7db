package io.skytile.yarn.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.tiling.internal.placement.Footprint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PlacementTest {
  @Example
  void takesTheHostsWithMostBytesFirst() {
    List<Footprint> splits = join(on(2, "a"), on(5, "b"), on(3, "c"));

    assertThat(choose(splits, 1)).containsExactly("b");
    assertThat(choose(splits, 2)).containsExactly("b", "c");
    assertThat(choose(splits, 3)).containsExactly("b", "c", "a");
  }

  @Example
  void reachesASmallerHostBeforeDoublingUpButNotForACrumb() {
    assertThat(choose(join(on(85, "a"), on(15, "b")), 2)).containsExactly("a", "b");
    assertThat(choose(join(on(99, "a"), on(1, "b")), 2)).containsExactly("a", "a");
  }

  @Example
  void sharesExecutorsOutByBytes() {
    List<String> hosts = choose(join(on(60, "a"), on(30, "b"), on(10, "c")), 10);

    assertThat(List.of("a", "b", "c"))
        .map(h -> Collections.frequency(hosts, h))
        .containsExactly(6, 3, 1);
  }

  @Example
  void doesNotCountAReplicaTwice() {
    List<Footprint> splits = join(on(6, "a", "b"), on(5, "c"));

    assertThat(choose(splits, 2)).containsExactly("a", "c");
    assertThat(Placement.hostsNeeded(splits)).isEqualTo(2);
  }

  @Example
  void replacesAnExecutorWhereOneIsMissing() {
    List<Footprint> splits = join(on(4, "a"), on(3, "b"), on(5, "c"));

    assertThat(Placement.choose(splits, Map.of("a", 1, "c", 1), 1, host -> 9)).containsExactly("b");
  }

  @Example
  void leavesTheRestToAnyHost() {
    assertThat(
            Placement.choose(
                join(on(9, "a"), on(9, "full")), Map.of(), 4, h -> h.equals("a") ? 1 : 0))
        .containsExactly("a");
    assertThat(choose(List.of(new Footprint(100, Map.of())), 2)).isEmpty();
    assertThat(choose(List.of(), 2)).isEmpty();
  }

  @Property(seed = "3", tries = 200)
  void keepsToCountAndRoomAndHostsWithData(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 30) int count,
      @ForAll @IntRange(min = 1, max = 3) int room) {
    List<Footprint> splits = random(40, 12, seed);

    List<String> hosts = Placement.choose(splits, Map.of(), count, host -> room);

    assertThat(hosts).isNotEmpty().hasSizeLessThanOrEqualTo(count);
    assertThat(hosts).allMatch(host -> Collections.frequency(hosts, host) <= room);
    assertThat(Footprint.sum(splits).bytesByHost().keySet()).containsAll(hosts);
  }

  @Example
  void reachesTwiceTheDataOfBlindPlacementOnALargeCluster() {
    List<Footprint> splits = random(2_000, 4_000, 1);
    List<String> blind = IntStream.range(0, 400).mapToObj(n -> "h" + n).toList();

    assertThat(reached(splits, choose(splits, 400))).isGreaterThan(2 * reached(splits, blind));
  }

  private static long reached(List<Footprint> splits, List<String> hosts) {
    Set<String> used = Set.copyOf(hosts);
    return splits.stream().filter(split -> !Collections.disjoint(used, split.hosts())).count();
  }

  static List<Footprint> on(int splits, String... hosts) {
    Map<String, Long> held = new HashMap<>();
    List.of(hosts).forEach(host -> held.put(host, 100L));
    return Collections.nCopies(splits, new Footprint(100, held));
  }

  @SafeVarargs
  static List<Footprint> join(List<Footprint>... parts) {
    List<Footprint> all = new ArrayList<>();
    for (List<Footprint> part : parts) {
      all.addAll(part);
    }
    return all;
  }

  private static List<String> choose(List<Footprint> splits, int count) {
    return Placement.choose(splits, Map.of(), count, host -> Integer.MAX_VALUE);
  }

  private static List<Footprint> random(int splits, int hosts, long seed) {
    Random random = new Random(seed);
    List<Footprint> all = new ArrayList<>();
    for (int i = 0; i < splits; i++) {
      all.addAll(on(1, random.ints(3, 0, hosts).mapToObj(n -> "h" + n).toArray(String[]::new)));
    }
    return all;
  }
}
