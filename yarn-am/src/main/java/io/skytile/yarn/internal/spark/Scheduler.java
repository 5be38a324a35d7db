package io.skytile.yarn.internal.spark;

import io.skytile.yarn.internal.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.TaskSet;
import org.apache.spark.scheduler.TaskSetManager;
import scala.Option;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Spark's task scheduler, told of racks and of the executors that are on their way. */
final class Scheduler extends TaskSchedulerImpl {
  private final List<Stage> stages = new ArrayList<>();
  private final Map<String, Long> tasksStarted = new ConcurrentHashMap<>();
  private Cluster cluster = Cluster.UNKNOWN;
  private Duration localityWait = Duration.ZERO;
  private Predicate<String> expectsExecutor = host -> false;

  Scheduler(SparkContext context) {
    super(context);
  }

  /** Must come before the first executor registers. */
  synchronized void configure(Cluster known, Duration wait, Predicate<String> expected) {
    cluster = known;
    localityWait = wait;
    expectsExecutor = expected;
  }

  synchronized List<Stage> stages() {
    return List.copyOf(stages);
  }

  long tasksStarted(String executor) {
    return tasksStarted.getOrDefault(executor, 0L);
  }

  void countTask(String executor) {
    tasksStarted.merge(executor, 1L, Long::sum);
  }

  boolean expectsExecutorOn(String host) {
    return expectsExecutor.test(host);
  }

  @Override
  public synchronized TaskSetManager createTaskSetManager(TaskSet tasks, int maxFailures) {
    Stage stage = new Stage(this, tasks, maxFailures, new LocalityWait(localityWait.toMillis()));
    stages.add(stage);
    return stage;
  }

  @Override
  public synchronized void taskSetFinished(TaskSetManager manager) {
    stages.remove(manager);
    super.taskSetFinished(manager);
  }

  @Override
  public Seq<Option<String>> getRacksForHosts(Seq<String> hosts) {
    List<Option<String>> racks = new ArrayList<>();
    for (String host : CollectionConverters.asJava(hosts)) {
      Cluster.Node node = cluster.nodes().get(host);
      racks.add(Option.apply(node == null ? null : node.rack()));
    }
    return CollectionConverters.asScala(racks).toList();
  }
}
