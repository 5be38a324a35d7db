package io.skytile.cli.sky;

import io.skytile.cli.run.BaseCommand;
import io.skytile.cli.run.SameResults;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.PartFolder;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.watch.BatchTask;
import io.skytile.solvers.internal.watch.WatchJob;
import io.skytile.yarn.internal.Amounts;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** When {@code watch} looks and ends. */
@SameResults
public final class WatchOptions {
  private static final Duration SHORTEST_POLL = Duration.ofMillis(10);

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--poll",
      paramLabel = "TIME",
      order = BaseCommand.COMMON + 6,
      description = "How often to list the folder (default: ${DEFAULT-VALUE}).")
  private String poll = "1s";

  @Option(
      names = "--settle",
      paramLabel = "TIME",
      order = BaseCommand.COMMON + 7,
      description = "How long a file must stay unchanged before it is read (default: one poll).")
  private @Nullable String settle;

  @Option(
      names = "--stop-when-idle",
      paramLabel = "TIME",
      order = BaseCommand.COMMON + 8,
      description = "End once nothing has arrived or waited for this long, such as 30m.")
  private @Nullable String idleLimit;

  /** The job that watches a folder, and tells the user how it goes. */
  public Job job(
      Run run, Session session, boolean quiet, String folder, PartFolder parts, BatchTask task)
      throws IOException {
    return new WatchJob(
        run.conf(),
        new WatchJob.Request(
            Locations.resolve(folder, run.conf()), parts, task, times(), run.strict()),
        new WatchJob.User(
            session.runner().stopRequests(),
            quiet ? line -> {} : session.err()::println,
            line -> session.err().println("skytile: " + line)));
  }

  private WatchJob.Times times() {
    Duration interval = time("--poll", poll);
    if (interval.compareTo(SHORTEST_POLL) < 0) {
      throw new ParameterException(
          command.commandLine(), "--poll must be at least 10ms, not '" + poll + "'");
    }
    return new WatchJob.Times(
        interval,
        settle == null ? interval : time("--settle", settle),
        idleLimit == null ? null : time("--stop-when-idle", idleLimit));
  }

  private Duration time(String option, String text) {
    try {
      return Amounts.duration(text);
    } catch (IllegalArgumentException wrong) {
      throw new ParameterException(command.commandLine(), option + " " + wrong.getMessage());
    }
  }
}
