package io.skytile.cli.run;

import io.skytile.solvers.internal.run.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * A job command with its common options read.
 *
 * @param name such as "skytile extract"
 * @param settings the -D options
 * @param engine the one that the user asked for, if any
 * @param output the result as the user named it, or empty
 * @param overwrite whether the report may replace a file
 * @param usage makes the exception for a wrong use of options
 */
public record JobRequest(
    String name,
    Configuration conf,
    Map<String, String> settings,
    ClusterOptions cluster,
    @Nullable EngineKind engine,
    OptionalInt threads,
    String output,
    @Nullable Path report,
    boolean overwrite,
    boolean quiet,
    Function<String, RuntimeException> usage,
    Preparation preparation) {

  /** Plans the job, which a runner may put off until it has logged in. */
  public interface Preparation {
    Run prepare() throws IOException;
  }

  /** Fails now rather than after the work. */
  public void checkReport() throws IOException {
    if (report != null) {
      Report.checkTarget(report, overwrite);
    }
  }

  /** Does nothing unless a report was asked for. */
  public void writeReport(Map<String, Object> figures) throws IOException {
    if (report != null) {
      Report.write(report, figures);
    }
  }

  /** Refuses {@code --engine threads}, for a runner that has only Spark. */
  public void requireSpark() {
    if (engine == EngineKind.THREADS) {
      throw usage.apply("--engine threads runs on one machine; start it with skytile itself.");
    }
  }
}
