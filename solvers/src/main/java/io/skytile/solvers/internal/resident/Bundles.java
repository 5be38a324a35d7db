package io.skytile.solvers.internal.resident;

import java.io.IOException;
import java.io.Serializable;
import java.util.function.BinaryOperator;

/**
 * The driver's handle on all the bundles of a run. A pass runs one task for each bundle and merges
 * the results on the driver, in the order of the items; a merge may change and return its first
 * argument. Whatever a function captures is broadcast for that pass alone.
 *
 * <p>A pass may throw an unchecked exception that takes the run back to a checkpoint. Let it pass.
 */
public interface Bundles {
  /** The work of one task. It must keep no reference to the bundle, nor return its arrays. */
  interface Pass<R> extends Serializable {
    R apply(Bundle bundle) throws IOException;
  }

  int count();

  /** Changes the state of each bundle in place, exactly once. */
  <R> R update(Pass<R> pass, BinaryOperator<R> merge);

  /** Only reads each bundle, perhaps more than once. */
  <R> R inspect(Pass<R> pass, BinaryOperator<R> merge);
}
