package io.skytile.cli.run;

import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Job;
import java.io.IOException;

/** A runner whose process is the job's driver. It decides where the tasks run. */
public interface Driver extends Runner {
  /** Starts an engine for the job; the caller closes it. */
  TaskEngine start(Job job, JobRequest request) throws IOException;

  @Override
  default int run(JobRequest request, Session session) throws IOException {
    if (request.cluster().isUsed()) {
      session.err().println("skytile: warning: the options for YARN apply only to 'yarn jar'.");
    }
    return new JobRun(request, session).complete(this);
  }
}
