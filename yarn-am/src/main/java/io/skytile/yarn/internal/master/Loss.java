package io.skytile.yarn.internal.master;

import io.skytile.yarn.internal.ExecutorPlan;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;

/**
 * Why an executor ended.
 *
 * @param reason completes "Executor 3 on node1 ...", with a remedy where there is one
 */
record Loss(int status, Blame blame, String reason) {
  /** Whose fault it was. */
  enum Blame {
    /** The cluster at work, as in preemption. Never a failure. */
    NOBODY,
    /** Counts against the job and its running tasks; another node would do no better. */
    JOB,
    /** Counts against the job and the node. */
    NODE,
    /** Counts against the job, its running tasks and the node. */
    UNKNOWN
  }

  private static final int SPARK_OUT_OF_MEMORY = 52;
  private static final int SIGKILL = 128 + 9;

  static Loss of(Containers.Exit exit, ExecutorPlan plan) {
    int status = exit.status();
    return switch (status) {
      case ContainerExitStatus.PREEMPTED ->
          new Loss(status, Blame.NOBODY, "was preempted for another queue.");
      case ContainerExitStatus.ABORTED,
          ContainerExitStatus.KILLED_BY_RESOURCEMANAGER,
          ContainerExitStatus.KILLED_BY_CONTAINER_SCHEDULER ->
          new Loss(status, Blame.NOBODY, "was taken away by YARN: " + firstLine(exit));
      case ContainerExitStatus.KILLED_EXCEEDED_PMEM, ContainerExitStatus.KILLED_EXCEEDED_VMEM ->
          new Loss(status, Blame.JOB, memoryKill(status, plan));
      case SPARK_OUT_OF_MEMORY -> new Loss(status, Blame.JOB, outOfHeap(plan));
      case ContainerExitStatus.DISKS_FAILED, ContainerExitStatus.INVALID ->
          new Loss(status, Blame.NODE, "failed with its node: " + firstLine(exit));
      case SIGKILL ->
          new Loss(
              status,
              Blame.UNKNOWN,
              "was killed (signal 9). If the kernel did it for lack of memory, raise"
                  + " --executor-overhead.");
      default ->
          new Loss(
              status,
              Blame.UNKNOWN,
              "ended with exit code %d. See 'yarn logs -containerId %s'."
                  .formatted(status, exit.container()));
    };
  }

  static Loss silent(String reason) {
    return new Loss(ContainerExitStatus.KILLED_BY_APPMASTER, Blame.NODE, reason);
  }

  static String outOfHeap(ExecutorPlan plan) {
    return "ran out of its %d MB of heap. Raise --executor-memory, or lower --tile."
        .formatted(plan.heapMb());
  }

  boolean blamesTasks() {
    return blame == Blame.JOB || blame == Blame.UNKNOWN;
  }

  boolean blamesNode() {
    return blame == Blame.NODE || blame == Blame.UNKNOWN;
  }

  private static String memoryKill(int status, ExecutorPlan plan) {
    int total = plan.container().memoryMb();
    return ("was killed by YARN for using more %s than its %d MB allow. Raise --executor-overhead"
            + " (now %d MB) or --executor-memory (now %d MB).")
        .formatted(
            status == ContainerExitStatus.KILLED_EXCEEDED_VMEM ? "virtual memory" : "memory",
            total,
            total - plan.heapMb(),
            plan.heapMb());
  }

  private static String firstLine(Containers.Exit exit) {
    return exit.diagnostics().strip().lines().findFirst().orElse("no reason was given.");
  }
}
