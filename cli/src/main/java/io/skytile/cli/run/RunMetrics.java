package io.skytile.cli.run;

import io.skytile.cli.report.PageData;
import io.skytile.cli.report.Timeline;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskRecord;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;

/** Adds up what the successful tasks of a run measured. Thread-safe. */
public final class RunMetrics {
  static final String SCALAR_NOTE =
      "The slower plain kernels ran. The vector ones need AVX2 or the like, and a JVM started with"
          + " --add-modules=jdk.incubator.vector.";

  private static final int FILES_KEPT = 64;

  private final Timeline timeline = new Timeline(System.currentTimeMillis());
  private final Map<String, PageData.Host> hosts = new TreeMap<>();

  /** Those with the least hashes: an even sample that does not depend on the order of tasks. */
  private final NavigableSet<String> someFiles =
      new TreeSet<>(Comparator.comparingInt(RunMetrics::scattered).thenComparing(path -> path));

  private long plannedBytesDone;
  private long shuffleBytes;
  private boolean scalar;
  private String engine = "none";

  public synchronized void add(TaskRecord task) {
    plannedBytesDone += task.plannedBytes();
    scalar |= !task.vector();
    if (!task.file().isEmpty() && someFiles.add(task.file()) && someFiles.size() > FILES_KEPT) {
      someFiles.pollLast();
    }
    timeline.add(task.startMillis(), task.endMillis(), task.bytesRead());
    if (task.bytesRead() > 0) {
      hosts.merge(
          task.host(),
          new PageData.Host(
              task.host(), 1, task.local() ? 1 : 0, task.bytesRead(), task.remoteBytesRead()),
          PageData.Host::plus);
    }
  }

  synchronized void ended(TaskEngine closed) {
    engine = closed.name();
    shuffleBytes = closed.shuffleBytes();
  }

  /** The one that ran, or "none" if there was nothing to do. */
  synchronized String engine() {
    return engine;
  }

  /** Tasks that read pixels from files. */
  public synchronized long tasks() {
    return hosts.values().stream().mapToLong(PageData.Host::tasks).sum();
  }

  public synchronized long nodeLocalTasks() {
    return hosts.values().stream().mapToLong(PageData.Host::localTasks).sum();
  }

  public synchronized long shuffleBytes() {
    return shuffleBytes;
  }

  synchronized List<PageData.Host> hosts() {
    return List.copyOf(hosts.values());
  }

  synchronized PageData.Activity activity() {
    return timeline.until(System.currentTimeMillis());
  }

  /** A sample of the files that tasks have read, by name. */
  synchronized List<String> someFiles() {
    return someFiles.stream()
        .map(path -> ByteSources.displayName(new Path(path)))
        .sorted()
        .toList();
  }

  private static int scattered(String path) {
    return Integer.reverse(path.hashCode());
  }

  public synchronized long bytesRead() {
    return hosts.values().stream().mapToLong(PageData.Host::bytes).sum();
  }

  public synchronized long remoteBytesRead() {
    return hosts.values().stream().mapToLong(PageData.Host::remoteBytes).sum();
  }

  public synchronized long plannedBytesDone() {
    return plannedBytesDone;
  }

  public synchronized String kernels() {
    return scalar ? "scalar" : "vector";
  }
}
