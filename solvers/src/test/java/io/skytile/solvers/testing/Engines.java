package io.skytile.solvers.testing;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import org.apache.hadoop.conf.Configuration;

/** The engine on which tests run jobs. */
public final class Engines {
  private Engines() {}

  public static TaskEngine get() {
    return SparkEngine.borrowing(LocalSpark.get(), new Configuration());
  }
}
