package io.skytile.yarn.internal.master;

import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Placement;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.master.Containers.Exit;
import io.skytile.yarn.internal.master.Containers.Grant;
import io.skytile.yarn.internal.master.Containers.Reach;
import io.skytile.yarn.internal.master.Containers.Request;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which containers to ask for, keep, replace and give back. It has no thread and no clock:
 * the master calls {@link #step} with each answer of the ResourceManager.
 */
public final class Allocator {
  /** Tasks must queue this long before the job grows, which a short stage never does. */
  static final long BACKLOG_MILLIS = 5_000;

  /** How long YARN gets to say why an executor has gone quiet. */
  static final long SILENCE_MILLIS = 15_000;

  static final long SILENT_WAIT_MILLIS = 5_000;
  private static final int MIN_FAILURES_TO_GIVE_UP = 6;
  private static final int ENDED_KEPT = 1000;
  private static final long NEVER = Long.MAX_VALUE;

  /**
   * The job and the cluster.
   *
   * @param room how many executors fit on each host that the job may use
   */
  public record Setup(
      List<Footprint> splits, ExecutorPlan plan, Settings settings, Map<String, Integer> room) {}

  private static final class Executor {
    final String id;
    final Grant grant;
    boolean registered;
    long lastSeen;
    long lastBusy;
    long tasks;

    Executor(String id, Grant grant, long now) {
      this.id = id;
      this.grant = grant;
      this.lastSeen = now;
    }

    Fleet.Executor in(String state) {
      return new Fleet.Executor(id, grant.host(), grant.container(), state, tasks);
    }
  }

  private final Setup setup;
  private final Settings settings;
  private final Containers containers;
  private final Consumer<String> notes;
  private final Requests requests;
  private final FailureLog failures = new FailureLog();
  private final Map<String, Executor> byContainer = new LinkedHashMap<>();
  private final Deque<Fleet.Executor> ended = new ArrayDeque<>();
  private Set<String> avoided = Set.of();
  private int target;
  private int mostHeld;
  private int nextId = 1;
  private long backlogSince = NEVER;
  private long noBacklogSince = NEVER;
  private long starvedSince = NEVER;
  private boolean waitAnnounced;
  private @Nullable Driver driver;
  private @Nullable String lastFailure;
  private @Nullable String verdict;

  public Allocator(Setup setup, Containers containers, Consumer<String> notes) {
    this.setup = setup;
    this.settings = setup.settings();
    this.containers = containers;
    this.notes = notes;
    this.requests = new Requests(containers, millis(Setting.LOCALITY_WAIT));
    this.target = setup.plan().count();
    this.mostHeld = target;
  }

  /** Executors start before the driver does, and wait for it. */
  public void driverStarted(Driver started, long now) {
    driver = started;
    byContainer.values().forEach(executor -> executor.lastSeen = now);
  }

  public void step(long now, List<Grant> grants, List<Exit> exits) {
    grants.forEach(grant -> accept(grant, now));
    if (driver != null) {
      watchExecutors(driver, now);
      followDemand(driver, now);
    }
    for (Exit exit : exits) {
      Executor executor = byContainer.get(exit.container());
      if (executor != null) {
        lose(executor, Loss.of(exit, setup.plan()), now);
      }
    }
    avoidBadHosts(now);
    watchStarvation(now);
    if (verdict == null) {
      requests.relaxOverdue(now);
      requestMissing(now);
    } else {
      requests.withdrawAll();
    }
  }

  /** Why the job cannot go on, once that is so. */
  public Optional<String> verdict() {
    return Optional.ofNullable(verdict);
  }

  /** The latest loss of an executor that was somebody's fault, as a sentence. */
  Optional<String> lastFailure() {
    return Optional.ofNullable(lastFailure);
  }

  public Fleet fleet() {
    List<Fleet.Executor> executors = new ArrayList<>(ended);
    Set<String> expected = new HashSet<>();
    for (Executor executor : byContainer.values()) {
      if (driver != null) {
        executor.tasks = Math.max(executor.tasks, driver.tasksStarted(executor.id));
      }
      executors.add(executor.in(executor.registered ? "running" : "starting"));
      if (!executor.registered) {
        expected.add(executor.grant.host());
      }
    }
    for (Request request : requests.open()) {
      if (request.reach() == Reach.HOST) {
        expected.add(request.host());
      }
    }
    return new Fleet(executors, requests.size(), expected, avoided);
  }

  private void accept(Grant grant, long now) {
    if (!requests.close(grant.request()) || avoided.contains(grant.host())) {
      containers.release(grant.container());
      return;
    }
    Executor executor = new Executor(Integer.toString(nextId++), grant, now);
    byContainer.put(grant.container(), executor);
    mostHeld = Math.max(mostHeld, byContainer.size());
    containers.launch(grant.container(), executor.id);
  }

  private void watchExecutors(Driver spark, long now) {
    for (Executor executor : List.copyOf(byContainer.values())) {
      long silence = now - executor.lastSeen;
      if (spark.isActive(executor.id)) {
        long tasks = spark.tasksStarted(executor.id);
        if (!executor.registered || tasks > executor.tasks || spark.isBusy(executor.id)) {
          executor.lastBusy = now;
        }
        executor.registered = true;
        executor.lastSeen = now;
        executor.tasks = tasks;
        giveBackIfIdle(spark, executor, now);
      } else if (executor.registered && silence > SILENCE_MILLIS) {
        containers.release(executor.grant.container());
        lose(executor, Loss.silent("stopped answering."), now);
      } else if (!executor.registered && silence > millis(Setting.REGISTER_TIMEOUT)) {
        containers.release(executor.grant.container());
        String limit = settings.text(Setting.REGISTER_TIMEOUT);
        String remedy = "If the node is only slow, raise " + Setting.REGISTER_TIMEOUT.key() + ".";
        lose(executor, Loss.silent("did not register within " + limit + ". " + remedy), now);
      }
    }
  }

  private void giveBackIfIdle(Driver spark, Executor executor, long now) {
    if (now - executor.lastBusy <= millis(Setting.IDLE_TIMEOUT)
        || byContainer.size() <= settings.number(Setting.MIN_EXECUTORS)) {
      return;
    }
    executor.lastBusy = now;
    // One that only waits its turn for another host's tasks would be asked for again at once.
    if (spark.waitingTasks() == 0 && spark.retire(executor.id)) {
      containers.release(executor.grant.container());
      spark.executorLost(executor.id, 0, false, "It was idle.");
      end(executor, "was given back while idle.");
      target--;
    }
  }

  private void followDemand(Driver spark, long now) {
    int waiting = spark.waitingTasks();
    if (waiting > 0) {
      noBacklogSince = NEVER;
      backlogSince = Math.min(backlogSince, now);
      if (target == 0 || now - backlogSince >= BACKLOG_MILLIS) {
        target = Math.max(target, setup.plan().countFor(waiting + spark.runningTasks()));
      }
      return;
    }
    backlogSince = NEVER;
    noBacklogSince = Math.min(noBacklogSince, now);
    int least = Math.min(setup.plan().limit(), settings.number(Setting.MIN_EXECUTORS));
    int enough = Math.max(least, byContainer.size());
    if (target > enough && now - noBacklogSince > millis(Setting.IDLE_TIMEOUT)) {
      requests.withdrawAll();
      target = enough;
    }
  }

  private void lose(Executor executor, Loss loss, long now) {
    String sentence =
        "Executor " + executor.id + " on " + executor.grant.host() + " " + loss.reason();
    end(executor, loss.reason());
    notes.accept(sentence);
    failures.add(now, executor.grant.host(), loss);
    if (loss.blame() != Loss.Blame.NOBODY) {
      lastFailure = sentence;
    }
    if (driver != null) {
      driver.executorLost(executor.id, loss.status(), loss.blamesTasks(), sentence);
    }
    if (verdict == null
        && failures.count() >= Math.max(MIN_FAILURES_TO_GIVE_UP, 2 * mostHeld + 1)) {
      verdict = "Gave up after " + failures.count() + " executors failed. " + lastFailure;
    }
  }

  private void end(Executor executor, String how) {
    byContainer.remove(executor.grant.container());
    if (driver != null) {
      executor.tasks = driver.tasksStarted(executor.id);
    }
    ended.add(executor.in(how));
    if (ended.size() > ENDED_KEPT) {
      ended.remove();
    }
  }

  private void avoidBadHosts(long now) {
    failures.forgetOld(now);
    Set<String> bad = failures.badHosts(setup.room().size());
    for (String host : avoided) {
      if (!bad.contains(host)) {
        containers.avoid(host, false);
      }
    }
    for (String host : bad) {
      if (!avoided.contains(host)) {
        containers.avoid(host, true);
        notes.accept("Avoiding " + host + ", where executors keep failing");
      }
    }
    avoided = bad;
    requests.withdrawFrom(bad);
  }

  private void watchStarvation(long now) {
    if (!byContainer.isEmpty() || target == 0) {
      starvedSince = NEVER;
      waitAnnounced = false;
      return;
    }
    starvedSince = Math.min(starvedSince, now);
    if (verdict == null && now - starvedSince > millis(Setting.RESOURCE_TIMEOUT)) {
      verdict =
          "No executor of %s was granted within %s. Choose another --queue or smaller executors, or"
                  .formatted(setup.plan().container(), settings.text(Setting.RESOURCE_TIMEOUT))
              + " raise "
              + Setting.RESOURCE_TIMEOUT.key()
              + ".";
    } else if (!waitAnnounced && now - starvedSince > SILENT_WAIT_MILLIS) {
      waitAnnounced = true;
      notes.accept(
          "Waiting for resources: no executor of " + setup.plan().container() + " is free yet");
    }
  }

  private void requestMissing(long now) {
    int missing = target - byContainer.size() - requests.size();
    if (missing <= 0) {
      return;
    }
    Map<String, Integer> present = new HashMap<>();
    byContainer.values().forEach(e -> present.merge(e.grant.host(), 1, Integer::sum));
    for (Request request : requests.open()) {
      if (request.host() != null) {
        present.merge(request.host(), 1, Integer::sum);
      }
    }
    // Between two passes nothing waits, and the next pass will read everything again.
    List<Footprint> unread = driver == null ? List.of() : driver.unread();
    List<String> hosts =
        Placement.choose(
            unread.isEmpty() ? setup.splits() : unread,
            present,
            missing,
            host -> avoided.contains(host) ? 0 : setup.room().getOrDefault(host, 0));
    for (int i = 0; i < missing; i++) {
      requests.add(i < hosts.size() ? hosts.get(i) : null, now);
    }
  }

  private long millis(Setting setting) {
    return settings.duration(setting).toMillis();
  }
}
