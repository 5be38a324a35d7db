package io.skytile.solvers.internal.engine;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ReadCounter;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A task's result with its measurements, as every engine brings it to the driver.
 *
 * @param fault in place of a result. It travels as a value, since trying again would not mend it.
 */
public record TaskReply<R>(
    @Nullable R result,
    @Nullable BadInputException fault,
    String host,
    long millis,
    long bytesRead,
    long remoteBytesRead,
    boolean vector,
    String file,
    List<String> fallbacks)
    implements Serializable {
  /** Runs a task in the calling thread, and closes its scope. */
  public static <I, R> TaskReply<R> of(TaskEngine.Task<I, R> task, I input, TaskScope scope)
      throws IOException {
    long start = System.nanoTime();
    ReadCounter counter = ReadCounter.ofThread();
    long bytesBefore = counter.bytes();
    long remoteBefore = counter.remoteBytes();
    R result = null;
    BadInputException fault = null;
    try (scope) {
      result = task.run(input, scope);
    } catch (BadInputException bad) {
      fault = bad;
    }
    return new TaskReply<>(
        result,
        fault,
        scope.slot().host(),
        (System.nanoTime() - start) / 1_000_000,
        counter.bytes() - bytesBefore,
        counter.remoteBytes() - remoteBefore,
        VectorSupport.ENABLED,
        scope.file(),
        scope.fallbacks());
  }

  /** In the driver: tells the listeners, and returns the result or throws the fault. */
  @SuppressWarnings("NullAway") // The result is null only if the task's own was.
  public R deliver(Footprint planned, List<Consumer<TaskRecord>> listeners)
      throws BadInputException {
    if (fault != null) {
      throw fault;
    }
    // By the driver's clock, since those of the hosts may differ.
    long end = System.currentTimeMillis();
    boolean local = remoteBytesRead == 0 || planned.hosts().contains(host);
    TaskRecord record =
        new TaskRecord(
            host,
            end - millis,
            end,
            planned.bytes(),
            bytesRead,
            remoteBytesRead,
            local,
            vector,
            file,
            fallbacks);
    listeners.forEach(listener -> listener.accept(record));
    return result;
  }
}
