package io.skytile.cli.run;

import io.skytile.solvers.internal.Outcome.Skipped;
import io.skytile.solvers.internal.TaskMeter;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.TaskLocality;
import scala.jdk.javaapi.CollectionConverters;

/** Adds up what the successful tasks of a run measured. Thread-safe. */
public final class RunMetrics extends SparkListener {
  static final String SCALAR_NOTE =
      "The slower plain kernels ran. The vector ones need AVX2 or the like, and a JVM started with"
          + " --add-modules=jdk.incubator.vector.";

  private final Map<String, Long> sums = new HashMap<>();
  private final Set<Skipped> skipped = new LinkedHashSet<>();
  private long tasks;
  private long nodeLocalTasks;
  private long shuffleBytes;

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd end) {
    if (!end.taskInfo().successful()) {
      return;
    }
    long bytesBefore = bytesRead();
    long remoteBefore = remoteBytesRead();
    for (AccumulableInfo sum : CollectionConverters.asJava(end.taskInfo().accumulables())) {
      Object update =
          sum.name().isDefined() && sum.update().isDefined() ? sum.update().get() : null;
      if (update instanceof Long growth) {
        sums.merge(sum.name().get(), growth, Long::sum);
      } else if (update instanceof List<?> files && sum.name().get().equals(TaskMeter.SKIPPED)) {
        files.forEach(file -> skipped.add((Skipped) file));
      }
    }
    if (bytesRead() > bytesBefore) {
      tasks++;
      // Spark calls a task process-local when its input, such as a local file, has no hosts,
      // and also when the task is pinned to an executor that is far from its data.
      Object locality = end.taskInfo().taskLocality();
      if (locality.equals(TaskLocality.NODE_LOCAL())
          || (locality.equals(TaskLocality.PROCESS_LOCAL()) && remoteBytesRead() == remoteBefore)) {
        nodeLocalTasks++;
      }
    }
    shuffleBytes += end.taskMetrics().shuffleWriteMetrics().bytesWritten();
  }

  /** Tasks that read pixels from files. */
  public synchronized long tasks() {
    return tasks;
  }

  public synchronized long nodeLocalTasks() {
    return nodeLocalTasks;
  }

  public synchronized long shuffleBytes() {
    return shuffleBytes;
  }

  /** The inputs that tasks have skipped so far. The job's outcome has the final list. */
  public synchronized List<Skipped> skipped() {
    return List.copyOf(skipped);
  }

  public long bytesRead() {
    return sum(TaskMeter.BYTES_READ);
  }

  public long remoteBytesRead() {
    return sum(TaskMeter.REMOTE_BYTES_READ);
  }

  public long plannedBytesDone() {
    return sum(TaskMeter.PLANNED_BYTES_DONE);
  }

  public String kernels() {
    return sum(TaskMeter.SCALAR_TASKS) == 0 ? "vector" : "scalar";
  }

  private synchronized long sum(String name) {
    return sums.getOrDefault(name, 0L);
  }
}
