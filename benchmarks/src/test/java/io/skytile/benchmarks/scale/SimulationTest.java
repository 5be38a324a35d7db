package io.skytile.benchmarks.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.benchmarks.scale.Simulation.Policy;
import io.skytile.benchmarks.scale.Simulation.Result;
import io.skytile.benchmarks.scale.Simulation.Trouble;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static final Topology CLUSTER = new Topology(120);

  @Test
  void planningCoversTheArchiveWithoutACallForEachFile() throws IOException {
    Archive archive = Archive.frames(2500);
    Planning planning = Planning.of(CLUSTER, archive);

    assertThat(Footprint.sum(planning.splits()).bytes()).isEqualTo(2500 * archive.fileBytes());
    assertThat(planning.splits()).allMatch(split -> split.remoteBytes() == 0);
    assertThat(planning.nameNodeCalls()).isLessThan(20);
  }

  @Test
  void aLoneSplitIsLocalOnlyIfItsHostIsAskedForAndFree() throws IOException {
    List<Footprint> split =
        List.of(new Footprint(1_000_000_000, Map.of(Topology.host(7), 1_000_000_000L)));
    Simulation job = new Simulation(CLUSTER, split, 1, Trouble.NONE);

    Result placed = job.run(Policy.ON_BLOCKS);
    Result blind = job.run(Policy.BLIND);

    // A heartbeat, an executor's start, and ten seconds of work, or twenty from afar.
    assertThat(placed.localShare()).isOne();
    assertThat(placed.seconds()).isBetween(16.0, 16.2);
    assertThat(blind.localShare()).isZero();
    assertThat(blind.seconds()).isBetween(26.0, 26.2);
  }

  @Test
  void aJobOutlivesItsNodesAndStillReadsMoreLocallyThanABlindOne() throws IOException {
    List<Footprint> splits = Planning.of(CLUSTER, Archive.image(100, 1)).splits();
    Simulation job = new Simulation(CLUSTER, splits, 40, new Trouble(0.1, 0.1));

    Result placed = job.run(Policy.ON_BLOCKS);

    assertThat(placed.executorsLost()).isPositive();
    assertThat(placed.localShare()).isGreaterThan(job.run(Policy.BLIND).localShare());
  }
}
