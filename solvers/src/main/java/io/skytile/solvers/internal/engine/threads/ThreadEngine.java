package io.skytile.solvers.internal.engine.threads;

import io.skytile.solvers.internal.engine.Interruptions;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Shared;
import io.skytile.solvers.internal.engine.Slot;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskRecord;
import io.skytile.solvers.internal.engine.TaskReply;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;

/** Runs tasks on a pool of threads in this process. */
public final class ThreadEngine implements TaskEngine {
  private final Configuration conf;
  private final int threads;
  private final ExecutorService pool;
  private final Slot slot = Slot.here("localhost", "driver");
  private final List<Consumer<TaskRecord>> listeners = new CopyOnWriteArrayList<>();

  private record Arrival<R>(int position, TaskReply<R> reply) {}

  private record Value<T>(T get) implements Shared<T> {
    @Override
    public void close() {}
  }

  public ThreadEngine(Configuration conf, int threads) {
    this.conf = conf;
    this.threads = threads;
    this.pool =
        Executors.newFixedThreadPool(
            threads,
            work -> {
              Thread thread = new Thread(work, "skytile-task");
              thread.setDaemon(true);
              return thread;
            });
  }

  @Override
  public String name() {
    return "threads";
  }

  @Override
  public <I, R> void run(List<Placed<I>> inputs, Task<I, R> task, Taker<R> results)
      throws IOException {
    CompletionService<Arrival<R>> arrivals = new ExecutorCompletionService<>(pool);
    AtomicBoolean ended = new AtomicBoolean();
    // A few more than run, so that no thread waits for the taker and few results wait for it.
    int ahead = 2 * threads;
    int started = 0;
    int arrived = 0;
    try {
      while (arrived < inputs.size()) {
        for (; started < Math.min(inputs.size(), arrived + ahead); started++) {
          int position = started;
          arrivals.submit(() -> attempt(position, inputs.get(position).input(), task, ended));
        }
        Future<Arrival<R>> next = arrivals.take();
        arrived++;
        Arrival<R> arrival = next.get();
        Footprint planned = inputs.get(arrival.position()).footprint();
        results.accept(arrival.position(), arrival.reply().deliver(planned, listeners));
      }
    } catch (ExecutionException failure) {
      ExceptionUtils.rethrow(failure.getCause());
    } catch (InterruptedException stopped) {
      throw Interruptions.asFailure();
    } finally {
      ended.set(true);
      await(arrivals, started - arrived);
    }
  }

  private <I, R> Arrival<R> attempt(int position, I input, Task<I, R> task, AtomicBoolean ended)
      throws IOException {
    if (ended.get()) {
      throw new CancellationException();
    }
    String folder = System.getProperty("java.io.tmpdir");
    return new Arrival<>(position, TaskReply.of(task, input, new TaskScope(conf, slot, folder)));
  }

  /** The caller is about to remove the folder in which running tasks write. */
  private static void await(CompletionService<?> arrivals, int tasks) {
    try {
      for (int left = tasks; left > 0; left--) {
        arrivals.take();
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public <T> Shared<T> share(T value) {
    return new Value<>(value);
  }

  @Override
  public int parallelism() {
    return threads;
  }

  @Override
  public List<Slot> slots() {
    return Collections.nCopies(threads, slot);
  }

  @Override
  public void listen(Consumer<TaskRecord> listener) {
    listeners.add(listener);
  }

  /** Tasks here have no way to hand bytes to one another. */
  @Override
  public long shuffleBytes() {
    return 0;
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
