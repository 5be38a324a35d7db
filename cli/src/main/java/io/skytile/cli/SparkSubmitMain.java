package io.skytile.cli;

import io.skytile.cli.cluster.SubmitDriver;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Session;
import java.util.List;
import org.apache.spark.SparkUserAppException;

/** Runs a command for {@code spark-submit}, in either deploy mode. */
public final class SparkSubmitMain {
  private SparkSubmitMain() {}

  /** Spark's master takes System.exit for a crash, so the exit code leaves as an exception. */
  public static void main(String[] args) throws SparkUserAppException {
    int code = Cli.run(Session.ofProcess(List.of(args), new SubmitDriver()));
    // There any code but 0 means a second attempt, which would find its output taken.
    boolean doneOnCluster = code == ExitCode.SKIPPED && SubmitDriver.runsOnCluster();
    if (code != ExitCode.DONE && !doneOnCluster) {
      throw new SparkUserAppException(code, null);
    }
  }
}
