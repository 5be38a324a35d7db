package io.skytile.cli.run;

import java.io.IOException;

/** Sees a job through, here or on a cluster, and prints what there is to say. */
public interface Runner {
  /** Returns an {@link ExitCode}. */
  int run(JobRequest request, Session session) throws IOException;
}
