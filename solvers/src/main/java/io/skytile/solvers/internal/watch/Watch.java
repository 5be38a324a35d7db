package io.skytile.solvers.internal.watch;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.formats.internal.plan.UnfinishedFiles;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcome.Skipped;
import io.skytile.solvers.internal.watch.Inbox.Arrival;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;

/** The loop of a running {@link WatchJob}: it lists, starts batches, and takes their results. */
final class Watch {
  /** The second keeps the executors busy while the driver joins the first's part. */
  private static final int BATCHES_AT_ONCE = 2;

  /** Behind a backlog, batches are sized to take this long: it is also the wait for a stop. */
  private static final long BATCH_MILLIS = 4_000;

  private static final long LEAST_BATCH_BYTES = 128 << 20;

  /**
   * A crowded folder is listed less often, so that listing takes at most this share of the time.
   */
  private static final double LISTING_SHARE = 0.25;

  private static final long STATUS_MILLIS = 10_000;
  private static final long LOOK_MILLIS = 50;
  private static final int WARNINGS_REMEMBERED = 1000;

  private record Finished(List<Arrival> taken, Batch.Result result, long start, long end) {}

  private final Configuration conf;
  private final WatchJob.Request request;
  private final WatchJob.User user;
  private final WatchedFolder folder;
  private final PartFolder.Writing parts;
  private final TaskEngine engine;
  private final ExecutorService threads = Executors.newFixedThreadPool(BATCHES_AT_ONCE);
  private final CompletionService<Finished> batches = new ExecutorCompletionService<>(threads);
  private final Inbox inbox;
  private final Tally tally = new Tally();
  private final Set<String> warned = new HashSet<>();

  /** By file: those that the user has been told of, and that have not been done since. */
  private final Map<String, Skipped> skipped = new TreeMap<>();

  private int running;
  private long batchBytes;
  private long lastActive = now();

  Watch(
      Configuration conf,
      WatchJob.Request request,
      WatchJob.User user,
      WatchedFolder folder,
      PartFolder.Writing parts,
      TaskEngine engine) {
    this.conf = conf;
    this.request = request;
    this.user = user;
    this.folder = folder;
    this.parts = parts;
    this.engine = engine;
    this.inbox =
        new Inbox(
            request.times().settle().toMillis(),
            files -> UnfinishedFiles.holding(files, conf),
            now());
    this.batchBytes = LEAST_BATCH_BYTES * engine.parallelism();
  }

  Outcome run() throws IOException, InterruptedException {
    int doneEarlier = parts.filesDone();
    try {
      loop();
      while (running > 0) {
        finish(batches.take());
      }
    } finally {
      threads.shutdownNow();
    }
    tally.setBacklog(inbox.backlog());
    for (BadInputException fault : inbox.faults()) {
      if (request.strict()) {
        throw fault;
      }
      skipped.put(fault.file(), Skipped.of(fault));
    }
    return tally.outcome(request.output().name(), doneEarlier, List.copyOf(skipped.values()));
  }

  private void loop() throws IOException, InterruptedException {
    Duration idleLimit = request.times().idleLimit();
    long nextListing = now();
    long nextStatus = nextListing + STATUS_MILLIS;
    while (!user.wantsStop().getAsBoolean()) {
      long now = now();
      if (now >= nextListing) {
        list(now);
        if (idleLimit != null && now - lastActive > idleLimit.toMillis() && running == 0) {
          return;
        }
        long spared = Math.round((double) (now() - now) / LISTING_SHARE);
        nextListing = now + Math.max(request.times().poll().toMillis(), spared);
      }
      if (now >= nextStatus) {
        tally.status().ifPresent(user.status());
        nextStatus = now + STATUS_MILLIS;
      }
      while (running < BATCHES_AT_ONCE && inbox.hasReady()) {
        start(inbox.take(batchBytes));
      }
      long wait = Math.min(LOOK_MILLIS, nextListing - now());
      Future<Finished> batch = batches.poll(wait, TimeUnit.MILLISECONDS);
      if (batch != null) {
        finish(batch);
      }
    }
  }

  private void list(long now) throws IOException {
    long epochMillis = System.currentTimeMillis();
    boolean news = inbox.update(folder.undone(parts, this::skip), now, epochMillis);
    for (BadInputException fault : inbox.newlyBad(now)) {
      skip(fault);
    }
    List<InputFile> backlog = inbox.backlog();
    tally.setBacklog(backlog);
    if (news || !backlog.isEmpty()) {
      lastActive = now;
    }
  }

  private void skip(BadInputException fault) throws BadInputException {
    if (request.strict()) {
      throw fault;
    }
    Skipped skip = Skipped.of(fault);
    if (!skip.equals(skipped.put(fault.file(), skip))) {
      user.problems().accept("skipped: " + skip.message());
    }
  }

  private void start(List<Arrival> taken) {
    running++;
    long start = now();
    batches.submit(
        () -> {
          Batch.Result result = new Batch(conf, parts, taken).run(engine, request.task());
          return new Finished(taken, result, start, now());
        });
  }

  private void finish(Future<Finished> future) throws InterruptedException {
    running--;
    Finished batch;
    try {
      batch = future.get();
    } catch (ExecutionException failure) {
      // Spark 3.5 has a Commons Lang without asRuntimeException.
      throw ExceptionUtils.<RuntimeException>rethrow(failure.getCause());
    }
    Batch.Result result = batch.result();
    for (Arrival arrival : batch.taken()) {
      BadInputException fault = result.failed().get(arrival);
      if (fault != null) {
        inbox.failed(arrival.file(), fault, batch.end());
      } else {
        inbox.forget(arrival.file());
      }
    }
    for (Arrival arrival : result.done()) {
      tally.addFile(batch.end() - arrival.millis());
      skipped.remove(arrival.file().name());
      request.task().companionsOf(arrival.file().name()).forEach(skipped::remove);
    }
    tally.addPart(result.frames());
    result.warnings().forEach(this::warn);
    resize(batch);
  }

  private void resize(Finished batch) {
    long millis = batch.end() - batch.start();
    if (millis > 2 * BATCH_MILLIS) {
      batchBytes = Math.max(LEAST_BATCH_BYTES, batchBytes / 2);
    } else if (millis < BATCH_MILLIS
        && batch.taken().stream().mapToLong(Arrival::cost).sum() >= batchBytes) {
      batchBytes *= 2;
    }
  }

  /** A camera's every frame may earn the same warning, which only its cause tells apart. */
  private void warn(String warning) {
    if (warned.size() == WARNINGS_REMEMBERED) {
      warned.clear();
    }
    if (warned.add(warning.substring(warning.lastIndexOf(": ") + 1))) {
      user.problems().accept("warning: " + warning);
    }
  }

  private static long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
