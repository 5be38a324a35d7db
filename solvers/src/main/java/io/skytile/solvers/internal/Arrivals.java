package io.skytile.solvers.internal;

import io.skytile.formats.internal.io.InParallel;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.spark.FutureAction;
import org.apache.spark.api.java.JavaRDD;
import scala.Function1;
import scala.collection.Iterator;
import scala.collection.immutable.Range$;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/** Hands each task's result to the driver as it arrives, where collect would wait for them all. */
final class Arrivals {
  /** Only a failure waits this long to be noticed. */
  private static final long LOOK_MILLIS = 50;

  private record Arrival<T>(int partition, T result) {}

  private Arrivals() {}

  /**
   * The taker runs on the calling thread, so it may be slow; if it fails, the job is cancelled.
   *
   * @param results one element in each partition
   */
  static <T> void forEach(JavaRDD<T> results, InParallel.Taker<T> taker) throws IOException {
    int tasks = results.getNumPartitions();
    BlockingQueue<Arrival<T>> arrived = new LinkedBlockingQueue<>();
    Function1<Iterator<T>, T> only = new Only<>();
    FutureAction<BoxedUnit> job =
        results
            .context()
            .submitJob(
                results.rdd(),
                only,
                Range$.MODULE$.apply(0, tasks),
                (partition, result) -> {
                  arrived.add(new Arrival<>((Integer) partition, result));
                  return BoxedUnit.UNIT;
                },
                () -> BoxedUnit.UNIT);
    int taken = 0;
    try {
      while (taken < tasks) {
        Arrival<T> next = arrived.poll(LOOK_MILLIS, TimeUnit.MILLISECONDS);
        if (next != null) {
          taker.accept(next.partition(), next.result());
          taken++;
        } else if (job.isCompleted() && arrived.isEmpty()) {
          // Throws the job's failure.
          job.value().get().get();
        }
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The run was interrupted.");
    } finally {
      if (taken < tasks && !job.isCompleted()) {
        job.cancel();
      }
    }
  }

  private static final class Only<T> extends AbstractFunction1<Iterator<T>, T>
      implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public T apply(Iterator<T> elements) {
      return elements.next();
    }
  }
}
