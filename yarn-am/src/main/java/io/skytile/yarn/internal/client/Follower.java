package io.skytile.yarn.internal.client;

import io.skytile.yarn.internal.ClusterException;
import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.Staging;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;

/** Follows an application to its end, and passes on what its master says. */
public final class Follower {
  private static final Duration POLL = Duration.ofMillis(500);
  private static final Duration SILENT_WAIT = Duration.ofSeconds(5);

  /** Outlasts a restart or failover of the ResourceManager, which running jobs survive. */
  private static final Duration CONTACT_LIMIT = Duration.ofMinutes(15);

  private static final Pattern OWN_LINE = Pattern.compile("(?m)^skytile: (.*)$");
  private static final Pattern JVM_ERROR = Pattern.compile("(?m)^Error: (.*)$");
  private static final Pattern NO_JAVA = Pattern.compile("(/[^:\\n]*bin/java): No such file");

  private final Application application;
  private final Staging staging;
  private final Settings settings;
  private Consumer<Journal.Entry> listener = entry -> {};
  private int attempt = 1;
  private Journal.Reader journal;
  private Instant waitingSince = Instant.now();
  private boolean waitAnnounced;
  private volatile double progress;

  public Follower(Application application) throws IOException {
    this.application = application;
    this.staging = application.staging();
    this.settings = application.connection().settings();
    this.journal = new Journal.Reader(staging, attempt);
  }

  /** From 0 to 1. Any thread may ask. */
  public double progress() {
    return progress;
  }

  /** Returns the last report, after the whole journal has been passed on. */
  public ApplicationReport follow(Consumer<Journal.Entry> entries) throws IOException {
    listener = entries;
    while (true) {
      ApplicationReport report = patientReport();
      progress = report.getProgress();
      boolean ended = Application.hasEnded(report);
      ApplicationAttemptId current = report.getCurrentApplicationAttemptId();
      while (current != null && attempt < current.getAttemptId()) {
        relay(false);
        journal = new Journal.Reader(staging, ++attempt);
        note("The master was lost; YARN starts attempt " + attempt);
      }
      if (ended || report.getYarnApplicationState() == YarnApplicationState.RUNNING) {
        relay(ended);
      }
      if (ended) {
        staging.delete();
        return report;
      }
      watchWait(report);
      Application.pause(POLL);
    }
  }

  /** One line on why an application ended without its master's last word. */
  public static String explain(ApplicationReport report) {
    String id = report.getApplicationId().toString();
    if (report.getYarnApplicationState() == YarnApplicationState.KILLED) {
      return id + " was killed.";
    }
    return explain(id, String.valueOf(report.getDiagnostics()));
  }

  /** YARN's diagnosis of a dead master ends with the tail of its standard error. */
  static String explain(String id, String diagnostics) {
    Matcher own = OWN_LINE.matcher(diagnostics);
    if (own.find()) {
      return own.group(1);
    }
    Matcher noJava = NO_JAVA.matcher(diagnostics);
    if (noJava.find()) {
      return "The nodes have no %s. Name their Java 17 with --java-home, or ship one with"
              .formatted(noJava.group(1))
          + " --java-archive.";
    }
    if (diagnostics.contains("memory limit")) {
      return "YARN killed the master for using too much memory. Raise --master-memory.";
    }
    Matcher jvm = JVM_ERROR.matcher(diagnostics);
    if (jvm.find()) {
      return "The master's JVM did not start: " + jvm.group(1);
    }
    return "%s See 'yarn logs -applicationId %s'."
        .formatted(diagnostics.lines().findFirst().orElse(id + " failed."), id);
  }

  private ApplicationReport patientReport() throws IOException {
    Instant limit = Instant.now().plus(CONTACT_LIMIT);
    for (boolean first = true; ; first = false) {
      try {
        return application.report();
      } catch (ClusterException e) {
        boolean answered = e.getCause() == null;
        if (answered || Instant.now().isAfter(limit)) {
          throw e;
        }
        if (first) {
          note("Lost contact with the ResourceManager; trying for 15 minutes");
        }
        Application.pause(SILENT_WAIT);
      }
    }
  }

  /** A read can fail while a DataNode goes down; the next poll tries again. */
  private void relay(boolean last) {
    try {
      journal.readNew().forEach(listener);
    } catch (IOException e) {
      if (last) {
        note("Cannot read the master's messages: " + ClusterException.firstLine(e));
      }
    }
  }

  private void watchWait(ApplicationReport report) throws IOException {
    if (report.getYarnApplicationState() == YarnApplicationState.RUNNING) {
      waitingSince = Instant.now();
      waitAnnounced = false;
      return;
    }
    Duration waited = Duration.between(waitingSince, Instant.now());
    String why = String.valueOf(report.getDiagnostics()).replaceFirst("^\\[.*?] *", "");
    why = why.split("\\s*Details :|\\n", 2)[0].strip();
    if (waited.compareTo(settings.duration(Setting.RESOURCE_TIMEOUT)) > 0) {
      application.kill();
      throw new ClusterException(
          "No master started in queue %s within %s. Choose another --queue, or raise %s."
              .formatted(
                  report.getQueue(),
                  settings.text(Setting.RESOURCE_TIMEOUT),
                  Setting.RESOURCE_TIMEOUT.key()));
    }
    boolean hasContainer = why.contains("launched") || why.contains("assigned a container");
    if (!hasContainer && !waitAnnounced && waited.compareTo(SILENT_WAIT) > 0) {
      waitAnnounced = true;
      note("Waiting for resources for the master in queue " + report.getQueue() + ". " + why);
    }
  }

  private void note(String line) {
    listener.accept(new Journal.Entry(Journal.Kind.NOTE, line));
  }
}
