package io.skytile.solvers.internal.engine.spark;

import io.skytile.solvers.internal.engine.Interruptions;
import io.skytile.solvers.internal.engine.TaskEngine;
import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction1;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** Hands each task's result to the driver as it arrives, where collect would wait for them all. */
final class Arrivals {
  private record Arrival<T>(int partition, @Nullable T result, @Nullable Throwable failure) {}

  private Arrivals() {}

  /**
   * The taker runs on the calling thread, so it may be slow; if it fails, the job is cancelled.
   *
   * @param results one element in each partition
   */
  static <T> void forEach(JavaSparkContext spark, JavaRDD<T> results, TaskEngine.Taker<T> taker)
      throws IOException {
    int tasks = results.getNumPartitions();
    BlockingQueue<Arrival<T>> arrived = new LinkedBlockingQueue<>();
    String group = UUID.randomUUID().toString();
    Thread job = new Thread(() -> runJob(spark, group, results, arrived), "skytile-spark-job");
    job.setDaemon(true);
    job.start();
    int taken = 0;
    try {
      for (; taken < tasks; taken++) {
        Arrival<T> next = arrived.take();
        if (next.failure() != null) {
          ExceptionUtils.rethrow(tasksOwn(next.failure()));
        }
        taker.accept(next.partition(), Objects.requireNonNull(next.result()));
      }
    } catch (InterruptedException stopped) {
      throw Interruptions.asFailure();
    } finally {
      if (taken < tasks && !spark.sc().isStopped()) {
        spark.cancelJobGroup(group);
      }
    }
  }

  private static <T> void runJob(
      JavaSparkContext spark, String group, JavaRDD<T> results, BlockingQueue<Arrival<T>> arrived) {
    try {
      spark.setJobGroup(group, "skytile");
      spark
          .sc()
          .runJob(
              results.rdd(),
              new Only<T>(),
              new Handler<>(arrived),
              ClassTag$.MODULE$.apply(Object.class));
    } catch (Exception | Error failure) {
      arrived.add(new Arrival<>(-1, null, failure));
    }
  }

  /** An error stays wrapped, which tells an executor's lack of memory from the driver's. */
  private static Throwable tasksOwn(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof SparkException && cause instanceof Exception
        ? tasksOwn(cause)
        : failure;
  }

  private static final class Only<T> extends AbstractFunction1<Iterator<T>, T>
      implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public T apply(Iterator<T> elements) {
      return elements.next();
    }
  }

  private static final class Handler<T> extends AbstractFunction2<Object, T, BoxedUnit> {
    private final BlockingQueue<Arrival<T>> arrived;

    Handler(BlockingQueue<Arrival<T>> arrived) {
      this.arrived = arrived;
    }

    @Override
    public BoxedUnit apply(Object partition, T result) {
      arrived.add(new Arrival<>((Integer) partition, result, null));
      return BoxedUnit.UNIT;
    }
  }
}
