package io.skytile.formats.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InParallelTest {
  @Test
  void requestsOverlapAndResultsKeepTheirOrder() throws IOException {
    Phaser allFour = new Phaser(4);
    List<Integer> results =
        InParallel.map(
            List.of(0, 1, 2, 3),
            item -> {
              allFour.arriveAndAwaitAdvance();
              return 10 * item;
            });
    assertThat(results).containsExactly(0, 10, 20, 30);
  }

  @Test
  void nestedCallsShareSixteenThreads() throws IOException {
    List<Integer> items = IntStream.range(0, 30).boxed().toList();
    AtomicInteger busy = new AtomicInteger();
    InParallel.Work<Integer, Integer> request =
        item -> {
          int atOnce = busy.incrementAndGet();
          Retries.pause(1);
          busy.decrementAndGet();
          return atOnce;
        };
    assertThat(InParallel.map(items, outer -> Collections.max(InParallel.map(items, request))))
        .allMatch(atOnce -> atOnce <= 16);
  }

  @Test
  void theEarliestFailureIsThrown() {
    InParallel.Work<Integer, Integer> failing =
        item -> {
          Retries.pause(item == 1 ? 50 : 0);
          if (item > 0) {
            throw new IOException("item " + item);
          }
          return item;
        };
    assertThatThrownBy(() -> InParallel.map(List.of(0, 1, 2, 3), failing)).hasMessage("item 1");
  }
}
