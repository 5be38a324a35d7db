package io.skytile.cli;

import io.skytile.cli.cluster.JournalStream;
import io.skytile.cli.cluster.MasterDriver;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Failures;
import io.skytile.cli.run.Session;
import io.skytile.yarn.internal.Journal.Kind;
import io.skytile.yarn.internal.master.Master;
import java.io.IOException;
import java.util.OptionalInt;

/** The application master: runs the client's command line, with its output sent to the client. */
public final class YarnMasterMain {
  private YarnMasterMain() {}

  public static void main(String[] args) {
    VectorModule.load();
    try {
      run(Master.start());
    } catch (Throwable failure) {
      // YARN passes the tail of this stream on as its diagnosis, and may try again.
      failure.printStackTrace();
      System.err.println("skytile: " + Failures.describe(failure));
      System.exit(ExitCode.FAILED);
    }
    System.exit(ExitCode.DONE);
  }

  private static void run(Master master) throws IOException, InterruptedException {
    JournalStream out = new JournalStream(master.journal(), Kind.OUT, System.out);
    JournalStream err = new JournalStream(master.journal(), Kind.ERR, System.err);
    OptionalInt earlier = master.earlierExitCode();
    Session session =
        new Session(
            master.submission().arguments(),
            new MasterDriver(master),
            out.printer(),
            err.printer(),
            false);
    int code = earlier.orElseGet(() -> Cli.run(session));
    boolean succeeded = code == ExitCode.DONE || code == ExitCode.SKIPPED;
    String diagnosis = "Exit code " + code + ". " + out.excerpt() + err.excerpt();
    master.finish(code, succeeded, diagnosis.strip());
  }
}
