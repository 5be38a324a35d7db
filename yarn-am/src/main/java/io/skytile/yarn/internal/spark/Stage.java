package io.skytile.yarn.internal.spark;

import io.skytile.yarn.internal.spark.LocalityWait.Prospect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskNotSerializableException;
import org.apache.spark.scheduler.TaskDescription;
import org.apache.spark.scheduler.TaskLocality;
import org.apache.spark.scheduler.TaskLocation;
import org.apache.spark.scheduler.TaskSet;
import org.apache.spark.scheduler.TaskSetManager;
import org.apache.spark.util.SystemClock;
import scala.Enumeration;
import scala.Option;
import scala.Tuple3;
import scala.collection.mutable.ArrayBuffer;
import scala.jdk.javaapi.CollectionConverters;
import scala.math.BigDecimal;

/** The tasks of one stage, under {@link LocalityWait}. Callers hold the scheduler's lock. */
final class Stage extends TaskSetManager {
  /** Finding the prospect looks at every host, and a large job makes many offers a second. */
  private static final long PROSPECT_LIFE_MILLIS = 50;

  private final Scheduler scheduler;
  private final LocalityWait wait;
  private Prospect prospect = Prospect.NO_EXECUTOR;
  private long prospectExpiry = Long.MIN_VALUE;

  Stage(Scheduler scheduler, TaskSet tasks, int maxFailures, LocalityWait wait) {
    super(scheduler, tasks, maxFailures, scheduler.healthTrackerOpt(), new SystemClock());
    this.scheduler = scheduler;
    this.wait = wait;
  }

  int waitingTasks() {
    return isZombie() ? 0 : Math.max(0, numTasks() - tasksSuccessful() - runningTasks());
  }

  /** For each waiting task, the hosts that it would like. */
  List<List<String>> waitingTaskHosts() {
    List<List<String>> hosts = new ArrayList<>();
    for (int task = 0; task < numTasks() && !isZombie(); task++) {
      if (isWaiting(task)) {
        List<TaskLocation> places = CollectionConverters.asJava(tasks()[task].preferredLocations());
        hosts.add(places.stream().map(TaskLocation::host).distinct().toList());
      }
    }
    return hosts;
  }

  /** Spark offers each free core at every level in turn, from the most local to the least. */
  @Override
  public Tuple3<Option<TaskDescription>, Object, Object> resourceOffer(
      String executor,
      String host,
      Enumeration.Value level,
      BigDecimal cores,
      scala.collection.immutable.Map<String, scala.collection.immutable.Map<String, Object>>
          resources)
      throws TaskNotSerializableException {
    boolean remote = level.id() > TaskLocality.NO_PREF().id();
    Enumeration.Value allowed = remote && !allowsRemote() ? TaskLocality.NODE_LOCAL() : level;
    Tuple3<Option<TaskDescription>, Object, Object> answer =
        super.resourceOffer(executor, host, allowed, cores, resources);
    if (answer._1().isDefined()) {
      scheduler.countTask(executor);
    }
    return answer;
  }

  private boolean allowsRemote() {
    long now = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    if (now >= prospectExpiry) {
      prospect = findProspect();
      prospectExpiry = now + PROSPECT_LIFE_MILLIS;
    }
    return wait.allowsRemote(now, prospect);
  }

  private Prospect findProspect() {
    Prospect best = Prospect.NO_EXECUTOR;
    for (Map.Entry<String, ArrayBuffer<Object>> queue :
        CollectionConverters.asJava(pendingTasks().forHost()).entrySet()) {
      boolean running = scheduler.hasExecutorsAliveOnHost(queue.getKey());
      if ((running || scheduler.expectsExecutorOn(queue.getKey()))
          && hasWaiting(queue.getValue())) {
        if (!running) {
          return Prospect.STARTING_EXECUTOR;
        }
        best = Prospect.RUNNING_EXECUTOR;
      }
    }
    return best;
  }

  /** Spark leaves started tasks in these queues, and takes from the end. */
  private boolean hasWaiting(ArrayBuffer<Object> queue) {
    for (int i = 0; i < queue.length(); i++) {
      if (isWaiting((Integer) queue.apply(i))) {
        return true;
      }
    }
    return false;
  }

  private boolean isWaiting(int task) {
    return copiesRunning()[task] == 0 && !successful()[task];
  }
}
