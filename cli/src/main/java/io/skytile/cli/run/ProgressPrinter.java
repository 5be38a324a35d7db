package io.skytile.cli.run;

import io.skytile.tiling.internal.placement.Workload;
import java.io.PrintStream;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.DoubleSupplier;

/** Shows progress with rate and time left: a bar on a terminal, plain lines elsewhere. */
public final class ProgressPrinter implements AutoCloseable {
  private static final int BAR_WIDTH = 30;
  private static final long BAR_PERIOD_MILLIS = 200;
  private static final long LINE_DELAY_MILLIS = 1000;
  private static final long LINE_PERIOD_MILLIS = 5000;
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final double totalBytes;
  private final boolean openEnded;
  private final DoubleSupplier share;
  private final Session session;
  private final Timer timer = new Timer("skytile-progress", true);
  private long start;
  private boolean started;
  private boolean barShown;
  private boolean closed;

  /** Takes the share of the workload that is done, from 0 to 1. */
  public ProgressPrinter(Workload workload, DoubleSupplier share, Session session) {
    this.totalBytes = workload.bytes();
    this.openEnded = workload.openEnded();
    this.share = share;
    this.session = session;
  }

  /** Starts the clock; again, if the job has begun anew. */
  public synchronized void start() {
    start = System.nanoTime();
    if (started || closed || openEnded) {
      return;
    }
    started = true;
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
    double done = share.getAsDouble();
    String text = describe(done, totalBytes, (System.nanoTime() - start) / 1e9);
    if (session.terminal()) {
      int filled = (int) (done * BAR_WIDTH);
      String bar = "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled);
      session.err().print(CLEAR_LINE + "[" + bar + "] " + text);
      barShown = true;
    } else {
      session.err().println(text);
    }
  }

  /** Prints a line that the bar will not run into. */
  public synchronized void printAbove(PrintStream stream, String line) {
    clearBar();
    stream.println(line);
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    clearBar();
  }

  private void clearBar() {
    if (barShown) {
      session.err().print(CLEAR_LINE);
      barShown = false;
    }
  }
}
