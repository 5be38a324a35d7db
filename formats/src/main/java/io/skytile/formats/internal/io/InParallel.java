package io.skytile.formats.internal.io;

import io.skytile.formats.BadInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Overlaps the waits of many small requests to a file system. The caller works too, and the JVM has
 * only a few helpers in all, so calls may nest and few files are open at once.
 */
public final class InParallel {
  private static final Semaphore HELPERS = new Semaphore(15);

  /** The work on one item. */
  public interface Work<T, R> {
    R apply(T item) throws IOException;
  }

  /** Takes the results in order. */
  public interface Taker<R> {
    void accept(int input, R result) throws IOException;
  }

  /** Headers are large, so only this many wait for their turn. */
  private static final int WAVE = 512;

  private InParallel() {}

  /** The results in the order of the items. Of several failures, the earliest item's is thrown. */
  public static <T, R> List<R> map(List<T> items, Work<T, R> work) throws IOException {
    return new Mapping<>(items, work).run();
  }

  /** Reads the inputs of these positions, and hands each result or fault over in their order. */
  public static <R> void read(
      List<Integer> inputs, Work<Integer, R> reader, Taker<R> good, Taker<BadInputException> bad)
      throws IOException {
    for (int from = 0; from < inputs.size(); from += WAVE) {
      List<Integer> wave = inputs.subList(from, Math.min(inputs.size(), from + WAVE));
      for (Handover next : map(wave, input -> attempt(input, reader, good, bad))) {
        next.run();
      }
    }
  }

  /** The positions of a list's items. */
  public static List<Integer> positions(List<?> items) {
    return IntStream.range(0, items.size()).boxed().toList();
  }

  private interface Handover {
    void run() throws IOException;
  }

  private static <R> Handover attempt(
      int input, Work<Integer, R> reader, Taker<R> good, Taker<BadInputException> bad)
      throws IOException {
    try {
      R result = reader.apply(input);
      return () -> good.accept(input, result);
    } catch (BadInputException fault) {
      return () -> bad.accept(input, fault);
    }
  }

  private static final class Mapping<T, R> {
    private final List<T> items;
    private final Work<T, R> work;
    private final AtomicReferenceArray<R> results;
    private final AtomicInteger next = new AtomicInteger();
    private final NavigableMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();

    Mapping(List<T> items, Work<T, R> work) {
      this.items = items;
      this.work = work;
      this.results = new AtomicReferenceArray<>(items.size());
    }

    List<R> run() throws IOException {
      List<Thread> helpers = new ArrayList<>();
      do {
        while (Math.max(next.get(), helpers.size()) + 1 < items.size()
            && failures.isEmpty()
            && HELPERS.tryAcquire()) {
          Thread helper = new Thread(this::help, "skytile-lookup");
          helper.setDaemon(true);
          helper.start();
          helpers.add(helper);
        }
      } while (step());
      try {
        for (Thread helper : helpers) {
          helper.join();
        }
      } catch (InterruptedException stopped) {
        next.set(items.size());
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("The run was interrupted.");
      }
      if (!failures.isEmpty()) {
        return ExceptionUtils.rethrow(failures.firstEntry().getValue());
      }
      return IntStream.range(0, items.size()).mapToObj(results::get).toList();
    }

    private void help() {
      try {
        boolean more = true;
        while (more) {
          more = step();
        }
      } finally {
        HELPERS.release();
      }
    }

    private boolean step() {
      int item = failures.isEmpty() ? next.getAndIncrement() : items.size();
      if (item >= items.size()) {
        return false;
      }
      try {
        results.set(item, work.apply(items.get(item)));
      } catch (IOException | RuntimeException | Error failure) {
        failures.put(item, failure);
      }
      return true;
    }
  }
}
