package io.skytile.cli.run;

import io.skytile.tiling.internal.Workload;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;

/** Shows progress with rate and time left: a bar on a terminal, plain lines elsewhere. */
final class ProgressPrinter implements AutoCloseable {
  private static final int BAR_WIDTH = 30;
  private static final long BAR_PERIOD_MILLIS = 200;
  private static final long LINE_DELAY_MILLIS = 1000;
  private static final long LINE_PERIOD_MILLIS = 5000;
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final double totalBytes;
  private final double passes;
  private final RunMetrics metrics;
  private final Session session;
  private final Timer timer = new Timer("skytile-progress", true);
  private final long start = System.nanoTime();
  private boolean barShown;
  private boolean closed;

  ProgressPrinter(Workload workload, RunMetrics metrics, Session session) {
    this.totalBytes = workload.bytes();
    this.passes = workload.passes();
    this.metrics = metrics;
    this.session = session;
  }

  void start() {
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            print();
          }
        },
        session.terminal() ? BAR_PERIOD_MILLIS : LINE_DELAY_MILLIS,
        session.terminal() ? BAR_PERIOD_MILLIS : LINE_PERIOD_MILLIS);
  }

  /** Such as "42%, 310.0 MB/s, 1:05 left". */
  static String describe(double share, double totalBytes, double seconds) {
    if (share <= 0) {
      return "0%, starting";
    }
    long left = Math.round(seconds * (1 - share) / share);
    String hours = left < 3600 ? "" : left / 3600 + (left % 3600 < 600 ? ":0" : ":");
    return String.format(
        Locale.ROOT,
        "%d%%, %.1f MB/s, %s%d:%02d left",
        (int) (100 * share),
        share * totalBytes / 1e6 / seconds,
        hours,
        left / 60 % 60,
        left % 60);
  }

  private synchronized void print() {
    if (closed) {
      return;
    }
    double share = Math.min(1, metrics.plannedBytesDone() / Math.max(1, totalBytes * passes));
    String text = describe(share, totalBytes, (System.nanoTime() - start) / 1e9);
    if (session.terminal()) {
      int filled = (int) (share * BAR_WIDTH);
      String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
      session.err().print(CLEAR_LINE + "[" + bar + "] " + text);
      barShown = true;
    } else {
      session.err().println(text);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (barShown) {
      session.err().print(CLEAR_LINE);
    }
  }
}
