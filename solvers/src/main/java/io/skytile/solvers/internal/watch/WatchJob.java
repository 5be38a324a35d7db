package io.skytile.solvers.internal.watch;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.solvers.internal.engine.Interruptions;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.extract.WarmUp;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Turns the files that arrive in a folder into the parts of a table, until it is stopped. */
public final class WatchJob implements Job {
  /**
   * When to look, and when to end.
   *
   * @param settle how long a file must stay the same before it is read
   * @param idleLimit ends the job once nothing has arrived or waited for this long
   */
  public record Times(Duration poll, Duration settle, @Nullable Duration idleLimit) {}

  /**
   * The user, while the job runs.
   *
   * @param status takes lines on how it is going
   * @param problems takes warnings and skipped files, each with that word in front
   */
  public record User(
      BooleanSupplier wantsStop, Consumer<String> status, Consumer<String> problems) {}

  /**
   * What to do.
   *
   * @param strict whether a bad file ends the job
   */
  public record Request(
      Path folder, PartFolder output, BatchTask task, Times times, boolean strict) {}

  private final Configuration conf;
  private final Request request;
  private final User user;
  private final WatchedFolder folder;

  public WatchJob(Configuration conf, Request request, User user) throws IOException {
    this.conf = conf;
    this.request = request;
    this.user = user;
    this.folder =
        new WatchedFolder(conf, request.folder(), request.output().path(), request.task());
  }

  @Override
  public Workload workload() {
    return Workload.openEnded(request.task().heapBytes());
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {

    try (PartFolder.Writing parts = request.output().begin()) {
      // The first file should not wait for the compiler.
      engine.run(
          Collections.nCopies(engine.parallelism(), new Placed<>(0, Footprint.EMPTY)),
          (slot, scope) -> {
            WarmUp.run();
            return slot;
          },
          (slot, done) -> {});
      user.status()
          .accept("Watching " + ByteSources.displayName(request.folder()) + "; Ctrl-C stops");
      return new Watch(conf, request, user, folder, parts, engine).run();
    } catch (InterruptedException stopped) {
      throw Interruptions.asFailure();
    }
  }
}
