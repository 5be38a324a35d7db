package io.skytile.solvers.testing;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import org.apache.hadoop.conf.Configuration;

/** The engine on which tests run jobs. */
public final class Engines {
  private Engines() {}

  public static TaskEngine get() {
    return new ThreadEngine(new Configuration(), 2);
  }
}
