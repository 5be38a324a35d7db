package io.skytile.yarn.internal.master;

import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Staging;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that reports progress to the ResourceManager and hands its answers to the allocator.
 */
final class Heartbeat {
  private static final Logger LOG = LoggerFactory.getLogger(Heartbeat.class);
  private static final long EAGER_MILLIS = 200;
  private static final long STEADY_MILLIS = 1000;

  /** Requests that stay open longer than this many beats are no reason to hurry. */
  private static final int EAGER_BEATS = 50;

  private static final long STOP_LIMIT_SECONDS = 30;

  private record Allocation(Allocator allocator, YarnContainers containers, boolean stopsItself) {}

  private final AMRMClient<?> resourceManager;
  private final Staging staging;
  private final Journal.Writer journal;
  private final DoubleSupplier progress;
  private final Consumer<Throwable> onFailure;
  private final Semaphore wakeUps = new Semaphore(0);
  private final CountDownLatch ended = new CountDownLatch(1);
  private @Nullable Allocation allocation;
  private @Nullable Driver driver;
  private boolean tasksStarted;
  private volatile Fleet fleet = Fleet.EMPTY;
  private volatile boolean stopRequested;
  private volatile boolean stopping;

  Heartbeat(
      AMRMClient<?> resourceManager,
      Staging staging,
      Journal.Writer journal,
      DoubleSupplier progress,
      Consumer<Throwable> onFailure) {
    this.resourceManager = resourceManager;
    this.staging = staging;
    this.journal = journal;
    this.progress = progress;
    this.onFailure = onFailure;
  }

  void start() {
    Thread thread = new Thread(this::run, "skytile-heartbeat");
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Sends the first requests at once.
   *
   * @param stopsItself whether the job answers a stop request, so that its tasks may finish
   */
  synchronized void allocate(Allocator allocator, YarnContainers containers, boolean stopsItself) {
    allocation = new Allocation(allocator, containers, stopsItself);
    allocator.step(now(), List.of(), List.of());
    fleet = allocator.fleet();
    wakeUps.release();
  }

  synchronized void driverStarted(Driver started) {
    driver = started;
    if (allocation != null) {
      allocation.allocator().driverStarted(started, now());
    }
  }

  /** As of the last beat; never blocks, so Spark's scheduler may ask. */
  Fleet fleet() {
    return fleet;
  }

  synchronized Fleet currentFleet() {
    return allocation == null ? fleet : allocation.allocator().fleet();
  }

  synchronized Optional<String> verdict() {
    return allocation == null ? Optional.empty() : allocation.allocator().verdict();
  }

  synchronized Optional<String> lastFailure() {
    return allocation == null ? Optional.empty() : allocation.allocator().lastFailure();
  }

  boolean stopRequested() {
    return stopRequested;
  }

  void stop() throws InterruptedException {
    stopping = true;
    wakeUps.release();
    if (!ended.await(STOP_LIMIT_SECONDS, TimeUnit.SECONDS)) {
      LOG.warn("The last heartbeat is still unanswered");
    }
  }

  private void run() {
    try {
      int beatsWithRequests = 0;
      while (!stopping) {
        AllocateResponse response = resourceManager.allocate((float) progress.getAsDouble());
        checkForStopRequest();
        handle(response);
        beatsWithRequests = fleet.requested() > 0 ? beatsWithRequests + 1 : 0;
        boolean eager = beatsWithRequests > 0 && beatsWithRequests < EAGER_BEATS;
        if (wakeUps.tryAcquire(eager ? EAGER_MILLIS : STEADY_MILLIS, TimeUnit.MILLISECONDS)) {
          beatsWithRequests = 0;
        }
      }
      ended.countDown();
    } catch (IOException | YarnException | InterruptedException | RuntimeException | Error e) {
      LOG.error("The master cannot go on", e);
      onFailure.accept(e);
    }
  }

  private void checkForStopRequest() {
    try {
      stopRequested = stopRequested || staging.fs().exists(staging.stopRequest());
    } catch (IOException e) {
      LOG.warn("Cannot look into the staging folder: {}", e.toString());
    }
  }

  private synchronized void handle(AllocateResponse response) {
    // Executors leave when the context stops, which is no loss to make good.
    if (allocation == null || (driver != null && driver.isStopped())) {
      return;
    }
    Allocator allocator = allocation.allocator();
    YarnContainers containers = allocation.containers();
    try {
      allocator.step(now(), containers.grantsIn(response), containers.exitsIn(response));
      if (driver != null
          && ((stopRequested && !allocation.stopsItself()) || allocator.verdict().isPresent())) {
        driver.cancelJobs();
      }
    } catch (RuntimeException e) {
      if (driver == null || !driver.isStopped()) {
        throw e;
      }
    }
    fleet = allocator.fleet();
    if (!tasksStarted && fleet.executors().stream().anyMatch(executor -> executor.tasks() > 0)) {
      tasksStarted = true;
      journal.add(Journal.Kind.STARTED, "");
    }
  }

  private static long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
