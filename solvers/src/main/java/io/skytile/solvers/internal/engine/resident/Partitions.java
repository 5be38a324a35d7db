package io.skytile.solvers.internal.engine.resident;

import io.skytile.solvers.internal.engine.TaskEngine;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.BinaryOperator;

/**
 * The driver's handle on all the partitions of a run. A pass runs one task for each partition and
 * merges the results on the driver, in the order of the items; a merge may change and return its
 * first argument. Whatever a function captures is shared by the tasks of that pass, so they must
 * not change it.
 *
 * <p>A pass may throw an unchecked exception that takes the run back to a checkpoint. Let it pass.
 */
public interface Partitions {
  /** The work of one task. It must keep no reference to the partition, nor return its arrays. */
  interface Pass<R> extends Serializable {
    R apply(Partition partition) throws IOException;
  }

  int count();

  /** Changes the state of each partition in place, exactly once. */
  <R> R update(Pass<R> pass, BinaryOperator<R> merge) throws IOException;

  /** Only reads each partition, perhaps more than once. */
  default <R> R inspect(Pass<R> pass, BinaryOperator<R> merge) throws IOException {
    return export((partition, scope) -> pass.apply(partition), merge);
  }

  /** As {@link #inspect}, for a pass that needs its task's scope to reach files. */
  <R> R export(TaskEngine.Task<Partition, R> task, BinaryOperator<R> merge) throws IOException;
}
