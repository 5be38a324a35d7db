package io.skytile.solvers.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ReadCounter;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.testing.LocalSpark;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The contract that every engine keeps. */
class TaskEngineTest {
  private static final AtomicInteger CALLS = new AtomicInteger();

  enum Kind {
    THREADS,
    SPARK;

    TaskEngine start() {
      Configuration conf = new Configuration(false);
      conf.set("greeting", "hello");
      return this == THREADS
          ? new ThreadEngine(conf, 2)
          : SparkEngine.borrowing(LocalSpark.get(), conf);
    }
  }

  private static List<Placed<Integer>> numbers(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Placed<>(i, new Footprint(10, Map.of())))
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void collectsInOrderWithSharedValuesAndTheConfiguration(Kind kind) throws IOException {
    try (TaskEngine engine = kind.start();
        Shared<String> mark = engine.share("!")) {
      List<String> results =
          engine.collect(
              numbers(3), (i, scope) -> scope.configuration().get("greeting") + i + mark.get());

      assertThat(results).containsExactly("hello0!", "hello1!", "hello2!");
      assertThat(engine.<Integer, Integer>collect(numbers(0), (i, scope) -> i)).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void handsResultsToTheCallerBeforeAllTasksHaveEnded(Kind kind, @TempDir Path folder)
      throws IOException {
    String signal = folder.resolve("taken").toString();
    Thread caller = Thread.currentThread();
    List<Integer> order = new ArrayList<>();
    try (TaskEngine engine = kind.start()) {
      engine.<Integer, Integer>run(
          numbers(2),
          (i, scope) -> {
            for (int wait = 0; i == 0 && wait < 2000 && !Files.exists(Path.of(signal)); wait++) {
              java.util.concurrent.locks.LockSupport.parkNanos(10_000_000);
            }
            return i == 0 && !Files.exists(Path.of(signal)) ? -1 : i;
          },
          (position, result) -> {
            assertThat(Thread.currentThread()).isSameAs(caller);
            order.add(result);
            Files.writeString(Path.of(signal), "");
          });
    }
    assertThat(order).containsExactly(1, 0);
  }

  @ParameterizedTest
  @EnumSource
  void throwsFailuresAsTheyWere(Kind kind) throws IOException {
    try (TaskEngine engine = kind.start()) {
      for (Exception failure :
          List.of(
              new BadInputException("a.fits", "it is empty", "Copy it."),
              new IOException("disk"),
              new IllegalStateException("bug"))) {
        assertThatThrownBy(
                () -> engine.collect(numbers(3), (i, scope) -> ExceptionUtils.rethrow(failure)))
            .isExactlyInstanceOf(failure.getClass())
            .hasMessage(failure.getMessage());
      }
      assertThat(engine.<Integer, Integer>collect(numbers(1), (i, scope) -> 7)).containsExactly(7);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFailingTakerCancelsTheRest(Kind kind) throws IOException {
    CALLS.set(0);
    try (TaskEngine engine = kind.start()) {
      assertThatThrownBy(
              () ->
                  engine.run(
                      numbers(500),
                      (i, scope) -> {
                        java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
                        return CALLS.incrementAndGet();
                      },
                      (position, result) -> {
                        throw new IOException("full");
                      }))
          .hasMessage("full");
      // Tasks start in order, so this waits behind any that were not cancelled.
      engine.collect(numbers(1), (i, scope) -> i);
    }
    assertThat(CALLS.get()).isLessThan(500);
  }

  @ParameterizedTest
  @EnumSource
  void measuresEachTask(Kind kind) throws IOException {
    List<TaskRecord> records = new CopyOnWriteArrayList<>();
    try (TaskEngine engine = kind.start()) {
      engine.listen(records::add);
      engine.collect(
          numbers(2),
          (i, scope) -> {
            ReadCounter.ofThread().add(100, 40L * i);
            scope.noteFile("file" + i);
            scope.noteFile("later");
            TaskScope.noteFallback("slow");
            return i;
          });
    }
    assertThat(records)
        .map(
            r ->
                List.of(
                        r.plannedBytes(),
                        r.bytesRead(),
                        r.remoteBytesRead(),
                        r.local(),
                        r.file(),
                        r.fallbacks())
                    .toString())
        .containsExactlyInAnyOrder(
            "[10, 100, 0, true, file0, [slow]]", "[10, 100, 40, false, file1, [slow]]");
  }

  @ParameterizedTest
  @EnumSource
  void closesWhatATaskKeptBeforeItsResultArrives(Kind kind, @TempDir Path folder)
      throws IOException {
    String file = folder.resolve("kept").toString();
    try (TaskEngine engine = kind.start()) {
      engine.run(
          numbers(1),
          (i, scope) -> {
            for (String word : List.of("one ", "writer")) {
              scope
                  .keep(java.io.BufferedWriter.class, () -> Files.newBufferedWriter(Path.of(file)))
                  .write(word);
            }
            return i;
          },
          (position, result) -> assertThat(Path.of(file)).hasContent("one writer"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPinnedTaskRunsInItsSlot(Kind kind) throws IOException {
    try (TaskEngine engine = kind.start()) {
      List<Slot> slots = engine.slots();
      List<Placed<Integer>> pinned =
          slots.stream().map(slot -> new Placed<>(0, Footprint.EMPTY, slot)).toList();

      assertThat(slots).hasSize(engine.parallelism()).hasSize(2);
      assertThat(engine.<Integer, Slot>collect(pinned, (i, scope) -> scope.slot()))
          .isEqualTo(slots);
    }
  }
}
