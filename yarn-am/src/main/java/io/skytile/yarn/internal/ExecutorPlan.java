package io.skytile.yarn.internal;

import io.skytile.tiling.internal.placement.Workload;
import java.util.OptionalInt;

/**
 * The executors that a job asks for.
 *
 * @param count how many at the start, which the queue has room for
 * @param limit how many at most, should tasks pile up later. Today's nodes do not bound it, since a
 *     cluster that scales itself adds nodes only for requests that wait.
 * @param container heap, the JVM's own needs and the tasks' off-heap memory
 */
public record ExecutorPlan(int count, int limit, int heapMb, Size container) {
  /** More cores share a JVM's overhead, but such containers are harder to place on a given host. */
  private static final int USUAL_CORES = 4;

  private static final int SPARK_HEAP_MB = 384;
  private static final int USUAL_HEAP_MB = 1024;
  private static final int MIN_OVERHEAD_MB = 384;

  /** Large arrays end in the old generation, which is two thirds of the heap. */
  private static final double HEAP_FACTOR = 1.5;

  private static final double MB = 1 << 20;

  /**
   * Sizes executors for the workload; what the user has set is taken as it is.
   *
   * @param threads a limit on tasks at a time, over all executors
   */
  public static ExecutorPlan of(
      Workload workload, Settings settings, Cluster cluster, OptionalInt threads)
      throws ClusterException {
    Size master = masterContainer(settings, cluster);
    int slots = threads.orElse(Integer.MAX_VALUE);
    int tasks = workload.splits().size();
    int most = Math.min(slots, settings.number(Setting.MAX_EXECUTORS));
    int hosts = Math.min(most, Placement.hostsNeeded(workload.splits()));

    int cores;
    if (settings.has(Setting.EXECUTOR_CORES)) {
      cores = Math.min(slots, settings.number(Setting.EXECUTOR_CORES));
    } else {
      int perHost = tasks == 0 ? USUAL_CORES : divideUp(tasks, Math.max(1, hosts));
      cores = Math.min(Math.min(USUAL_CORES, perHost), slots / Math.max(1, hosts));
      while (cores > 1 && !fits(container(workload, settings, cluster, cores), master, cluster)) {
        cores--;
      }
    }
    Size container = container(workload, settings, cluster, cores);
    if (cluster.largest().holds(container) == 0) {
      throw new ClusterException(
          "An executor needs %s, but the cluster's largest container has %s. Lower"
                  .formatted(container, cluster.largest())
              + " --executor-memory, --executor-cores or --tile.");
    }
    int room = cluster.roomInQueue(container, master);
    int limit = Math.max(1, Math.min(most, slots / cores));
    int wanted = Math.max(hosts, divideUp(tasks, cores));
    int least = Math.max(1, settings.number(Setting.MIN_EXECUTORS));
    int count = Math.max(1, Math.min(Math.min(limit, room), Math.max(least, wanted)));
    return new ExecutorPlan(count, limit, heapMb(workload, settings, cores), container);
  }

  public static Size masterContainer(Settings settings, Cluster cluster) throws ClusterException {
    int heapMb = settings.megabytes(Setting.MASTER_MEMORY);
    Size master = new Size(cluster.roundUp((long) heapMb + overheadMb(heapMb)), 1);
    if (cluster.largest().holds(master) == 0) {
      throw new ClusterException(
          "The master needs %s, but the cluster's largest container has %s. Lower --master-memory."
              .formatted(master, cluster.largest()));
    }
    return master;
  }

  /** How many executors it takes to run so many tasks at once, within the limit. */
  public int countFor(int tasks) {
    return Math.min(limit, divideUp(tasks, container.cores()));
  }

  private static boolean fits(Size container, Size master, Cluster cluster) {
    return cluster.fitsBeside(master, container) && cluster.roomInQueue(container, master) > 0;
  }

  private static Size container(Workload workload, Settings settings, Cluster cluster, int cores) {
    int heapMb = heapMb(workload, settings, cores);
    long besideHeap =
        settings.has(Setting.EXECUTOR_OVERHEAD)
            ? settings.megabytes(Setting.EXECUTOR_OVERHEAD)
            : overheadMb(heapMb) + (long) Math.ceil(workload.taskOffHeapBytes() / MB * cores);
    return new Size(cluster.roundUp(heapMb + besideHeap), cores);
  }

  private static int heapMb(Workload workload, Settings settings, int cores) {
    if (settings.has(Setting.EXECUTOR_MEMORY)) {
      return settings.megabytes(Setting.EXECUTOR_MEMORY);
    }
    double needed = SPARK_HEAP_MB + HEAP_FACTOR * cores * workload.taskHeapBytes() / MB;
    return (int) Math.max(USUAL_HEAP_MB, Math.ceil(needed));
  }

  private static int overheadMb(int heapMb) {
    return Math.max(MIN_OVERHEAD_MB, heapMb / 10);
  }

  private static int divideUp(int amount, int parts) {
    return (int) (((long) amount + parts - 1) / parts);
  }
}
