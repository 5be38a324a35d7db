package io.skytile.solvers.internal.engine.resident;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Slot;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.ResidentOptions.Persist;
import io.skytile.solvers.internal.engine.resident.ResidentRun.Finished;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.testing.LocalSpark;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResidentRunTest {
  private static final Counters TEN = new Counters(10, 8, 8, 0);
  private static final int ITERATIONS = 4;

  /** Each iteration adds an item's index to its state. */
  private static final double TOTAL = ITERATIONS * 45;

  private static final Configuration CONF = new Configuration(false);

  private final ThreadEngine engine = new ThreadEngine(CONF, 2);

  @TempDir Path folder;

  record Count(int done) {}

  /** Called before each iteration's update. */
  private interface Fault {
    void before(int iteration, Partitions partitions) throws IOException;
  }

  @ParameterizedTest
  @EnumSource(Persist.class)
  void lossPartWayThroughAnUpdateReturnsToTheCheckpoint(Persist persist) throws IOException {
    Finished<Count, Double> finished = run(TEN, options(3, persist, false), oneLoss());
    assertThat(finished.result()).isEqualTo(TOTAL);
    assertThat(finished.figures()).containsEntry("recoveries", 1).containsEntry("iterations", 4);
    assertThat(finished.warnings()).containsExactly("Went back to iteration 2, as it was lost.");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void lossesThatRepeatEndTheRun() {
    Fault always =
        (iteration, partitions) ->
            partitions.update(ResidentRunTest::addButLoseTheFirst, Double::sum);
    assertThatThrownBy(() -> run(TEN, options(1, Persist.MEMORY, false), always))
        .hasMessageContaining("Gave up after 4 tries");
  }

  @Test
  void resumesWithOtherPartitionsAndInWaves() throws IOException {
    interrupt();
    Counters hugeResults = new Counters(10, 8, 150 << 20, 0);
    Finished<Count, Double> finished = run(hugeResults, options(2, Persist.DISK, true), this::none);
    assertThat(finished.result()).isEqualTo(TOTAL);
    assertThat(finished.figures()).containsEntry("resumedFrom", 2).containsEntry("partitions", 2);
  }

  @Test
  void refusesCheckpointsThatDoNotFit() throws IOException {
    interrupt();
    ResidentOptions resume = options(1, Persist.MEMORY, true);
    assertThatThrownBy(() -> plan(TEN, ResidentOptions.DEFAULTS, "1"))
        .hasMessageContaining("Add --resume");
    assertThatThrownBy(() -> plan(TEN, resume, "2")).hasMessageContaining("--step 1, not 2");
    assertThatThrownBy(() -> run(new Counters(10, 8, 8, 1), resume, this::none))
        .hasMessageContaining("other input values");

    try (Stream<Path> files = Files.walk(folder)) {
      Path part = files.filter(file -> file.toString().endsWith(".bin")).findAny().orElseThrow();
      byte[] bytes = Files.readAllBytes(part);
      bytes[1] ^= 1;
      Files.write(part, bytes);
    }
    assertThatThrownBy(() -> run(TEN, resume, this::none))
        .hasMessageContaining("fails its checksum");

    Path manifest = folder.resolve("out.checkpoint/checkpoint.json");
    Files.writeString(manifest, "{\"version\": 2}");
    assertThatThrownBy(() -> plan(TEN, resume, "1")).hasMessageContaining("version 2");
    Files.writeString(manifest, "{\"version\": 1}");
    assertThatThrownBy(() -> plan(TEN, resume, "1")).hasMessageContaining("damaged");
  }

  @Test
  void recoversAndSpillsOnSparkToo() throws IOException {
    try (TaskEngine spark = SparkEngine.borrowing(LocalSpark.get(), CONF)) {
      Finished<Count, Double> finished =
          plan(TEN, options(3, Persist.DISK, false), "1").execute(spark, new Adder(oneLoss()));
      assertThat(finished.result()).isEqualTo(TOTAL);
      assertThat(finished.figures())
          .containsEntry("recoveries", 1)
          .containsEntry("spilledPartitions", 3L);
    }
  }

  @Test
  void progressAddsUpToTheWorkload() throws IOException {
    AtomicLong done = new AtomicLong();
    engine.listen(task -> done.addAndGet(task.plannedBytes()));
    ResidentRun run = plan(TEN, options(3, Persist.MEMORY, false), "1");
    run.execute(engine, new Adder(this::none));
    assertThat(done).hasValue(ITERATIONS * run.workload(ITERATIONS).bytes());
  }

  @Test
  void taskForAnExecutorThatIsGoneRunsNowhereElse() throws IOException {
    Slot gone = new Slot("gone", "7", 0);
    List<Placed<Assignment>> orphan =
        List.of(new Placed<>(new Assignment(0, 0, 1, gone, false), Footprint.EMPTY, gone));
    try (PinnedPartitions partitions = new PinnedPartitions(engine, 0)) {
      assertThatThrownBy(() -> partitions.load(orphan, (assignment, scope) -> TEN.load(CONF, 0, 1)))
          .isInstanceOf(StateLostException.class)
          .hasMessage("executor 7 on gone was lost");
    }
  }

  @AfterEach
  void closeEngine() {
    engine.close();
  }

  private static Fault oneLoss() {
    AtomicInteger losses = new AtomicInteger();
    return (iteration, partitions) -> {
      if (iteration == 3 && losses.getAndIncrement() == 0) {
        partitions.update(ResidentRunTest::addButLoseTheFirst, Double::sum);
      }
    };
  }

  private void none(int iteration, Partitions partitions) {}

  private void interrupt() {
    Fault kill =
        (iteration, partitions) -> {
          if (iteration == 3) {
            throw new IOException("killed");
          }
        };
    assertThatThrownBy(() -> run(TEN, options(3, Persist.MEMORY, false), kill))
        .hasMessage("killed");
  }

  private static ResidentOptions options(int partitions, Persist persist, boolean resume) {
    return new ResidentOptions(
        OptionalInt.of(partitions), persist, OptionalInt.of(2), resume, false);
  }

  private ResidentRun plan(Counters source, ResidentOptions options, String step)
      throws IOException {
    org.apache.hadoop.fs.Path output = new org.apache.hadoop.fs.Path(folder.toUri() + "out");
    return ResidentRun.plan(CONF, source, options, output, Map.of("--step", step));
  }

  private Finished<Count, Double> run(Counters source, ResidentOptions options, Fault fault)
      throws IOException {
    return plan(source, options, "1").execute(engine, new Adder(fault));
  }

  private static double add(Partition partition) {
    for (int i = 0; i < partition.count(); i++) {
      partition.state()[0][i] += partition.fixed()[0][i];
    }
    return 0;
  }

  private static double addButLoseTheFirst(Partition partition) {
    if (partition.first() == 0) {
      throw new StateLostException("it was lost");
    }
    return add(partition);
  }

  private static double sum(Partition partition) {
    double sum = 0;
    for (float value : partition.state()[0]) {
      sum += value;
    }
    return sum;
  }

  private record Adder(Fault fault) implements IterativeSolver<Count, Double> {
    @Override
    public Class<Count> progressType() {
      return Count.class;
    }

    @Override
    public Count start(Partitions partitions) {
      return new Count(0);
    }

    @Override
    public int iterations(Count progress) {
      return progress.done();
    }

    @Override
    public boolean isDone(Count progress) {
      return progress.done() == ITERATIONS;
    }

    @Override
    public Count advance(Partitions partitions, Count progress) throws IOException {
      fault.before(progress.done(), partitions);
      partitions.update(ResidentRunTest::add, Double::sum);
      return new Count(progress.done() + 1);
    }

    @Override
    public Double finish(Partitions partitions, Count progress) throws IOException {
      return partitions.inspect(ResidentRunTest::sum, Double::sum);
    }
  }
}
