package io.skytile.cli;

import io.skytile.cli.cluster.SubmitDriver;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Session;
import io.skytile.solvers.internal.engine.spark.SparkVersion;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkUserAppException;

/** Runs a command for {@code spark-submit}, in either deploy mode. */
public final class SparkSubmitMain {
  private SparkSubmitMain() {}

  /** Spark's master takes System.exit for a crash, so the exit code leaves as an exception. */
  public static void main(String[] args)
      throws SparkUserAppException, ReflectiveOperationException {
    Optional<String> problem = SparkVersion.problem();
    if (problem.isPresent()) {
      System.err.println("skytile: " + problem.get());
      throw exit(ExitCode.FAILED);
    }
    int code = Cli.run(Session.ofProcess(List.of(args), new SubmitDriver()));
    // There any code but 0 means a second attempt, which would find its output taken.
    boolean doneOnCluster = code == ExitCode.SKIPPED && SubmitDriver.runsOnCluster();
    if (code != ExitCode.DONE && !doneOnCluster) {
      throw exit(code);
    }
  }

  /** Later versions of Spark added a cause to the only constructor. */
  private static SparkUserAppException exit(int code) throws ReflectiveOperationException {
    try {
      return SparkUserAppException.class
          .getConstructor(int.class, Throwable.class)
          .newInstance(code, null);
    } catch (NoSuchMethodException earlier) {
      return SparkUserAppException.class.getConstructor(int.class).newInstance(code);
    }
  }
}
