package io.skytile.solvers.internal.run;

import io.skytile.solvers.internal.engine.Interruptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Drives the passes of a few large images at once, so that executors have work while the driver
 * joins one image's results, and its memory holds only those few.
 */
public final class SideBySide {

  /** The driver's work on one item. */
  public interface Work<T> {
    void accept(T item) throws IOException;
  }

  private SideBySide() {}

  /** Starts the items in their order. */
  public static <T> void forEach(List<T> items, int atOnce, Work<T> work) throws IOException {
    if (items.isEmpty()) {
      return;
    }
    ExecutorService threads = Executors.newFixedThreadPool(atOnce);
    try {
      List<Future<T>> running = new ArrayList<>();
      for (T item : items) {
        running.add(
            threads.submit(
                () -> {
                  work.accept(item);
                  return item;
                }));
      }
      for (Future<T> result : running) {
        result.get();
      }
    } catch (ExecutionException failure) {
      ExceptionUtils.rethrow(failure.getCause());
    } catch (InterruptedException stopped) {
      throw Interruptions.asFailure();
    } finally {
      threads.shutdownNow();
    }
  }
}
