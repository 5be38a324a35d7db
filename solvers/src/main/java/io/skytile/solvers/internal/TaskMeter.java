package io.skytile.solvers.internal;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ReadCounter;
import io.skytile.solvers.internal.run.Outcome.Skipped;
import io.skytile.tiling.internal.simd.VectorSupport;
import java.io.Serializable;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.TaskCompletionListener;

/** Carries what tasks measure to the driver, as named accumulators that a listener can add up. */
public final class TaskMeter implements Serializable {
  public static final String BYTES_READ = "skytile.bytesRead";
  public static final String REMOTE_BYTES_READ = "skytile.remoteBytesRead";

  /** Bytes of the plan that are dealt with; a job ends at its workload's bytes times its passes. */
  public static final String PLANNED_BYTES_DONE = "skytile.plannedBytesDone";

  /** Tasks that ran without the vector kernels, as an executor's JVM may lack them. */
  public static final String SCALAR_TASKS = "skytile.scalarTasks";

  /** Inputs that tasks have skipped, for a status page to show while the job runs. */
  public static final String SKIPPED = "skytile.skipped";

  /** The first file of each task, from which a report picks its previews. */
  public static final String FIRST_FILE = "skytile.firstFile";

  private static final ThreadLocal<TaskMeter> OF_TASK = new ThreadLocal<>();
  private static final long serialVersionUID = 1;

  private final LongAccumulator bytesRead;
  private final LongAccumulator remoteBytesRead;
  private final LongAccumulator plannedBytesDone;
  private final LongAccumulator scalarTasks;
  private final CollectionAccumulator<Skipped> skipped;
  private final CollectionAccumulator<String> firstFile;

  public TaskMeter(JavaSparkContext spark) {
    bytesRead = spark.sc().longAccumulator(BYTES_READ);
    remoteBytesRead = spark.sc().longAccumulator(REMOTE_BYTES_READ);
    plannedBytesDone = spark.sc().longAccumulator(PLANNED_BYTES_DONE);
    scalarTasks = spark.sc().longAccumulator(SCALAR_TASKS);
    skipped = spark.sc().collectionAccumulator(SKIPPED);
    firstFile = spark.sc().collectionAccumulator(FIRST_FILE);
  }

  /** Tells the driver that this thread's task has skipped an input. Does nothing outside a task. */
  public static void noteSkipped(BadInputException cause) {
    TaskMeter meter = OF_TASK.get();
    if (meter != null) {
      meter.skipped.add(Skipped.of(cause));
    }
  }

  /** Call once as a task starts: whatever its thread reads until the task ends is counted. */
  public void watchTask() {
    OF_TASK.set(this);
    ReadCounter counter = ReadCounter.ofThread();
    long bytesBefore = counter.bytes();
    long remoteBefore = counter.remoteBytes();
    TaskCompletionListener record =
        context -> {
          OF_TASK.remove();
          bytesRead.add(counter.bytes() - bytesBefore);
          remoteBytesRead.add(counter.remoteBytes() - remoteBefore);
          scalarTasks.add(VectorSupport.ENABLED ? 0 : 1);
        };
    TaskContext.get().addTaskCompletionListener(record);
  }

  /** Each task has its own copy of this meter, so each names one file. */
  public void noteFile(String path) {
    if (firstFile.isZero()) {
      firstFile.add(path);
    }
  }

  public void advance(long plannedBytes) {
    plannedBytesDone.add(plannedBytes);
  }
}
