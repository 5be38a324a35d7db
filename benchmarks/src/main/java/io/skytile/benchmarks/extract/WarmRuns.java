package io.skytile.benchmarks.extract;

import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.threads.ThreadEngine;
import io.skytile.solvers.internal.extract.CatalogueSink;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.TableSink;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/**
 * Runs the whole extraction job, from listing to the committed catalogue, again and again in one
 * JVM. Takes an input, an output and the runs to leave out; prints the seconds of five more.
 */
public final class WarmRuns {
  private static final int RUNS = 5;

  private WarmRuns() {}

  public static void main(String[] args) throws Exception {
    Configuration conf = new Configuration();
    try (TaskEngine engine = new ThreadEngine(conf, 1)) {
      Timing.Work job =
          () ->
              new CatalogueSink(
                      conf,
                      Chain.of(InputLister.list(List.of(args[0]), conf)),
                      ExtractSettings.DEFAULT,
                      null,
                      new TableSink.Target(
                          Locations.resolve(args[1], conf), TableFormat.CSV, true, ""),
                      RunPolicy.plain(true))
                  .job()
                  .run(engine);
      Timing timing = Timing.measure(Integer.parseInt(args[2]), RUNS, job);
      System.out.println("seconds " + timing.median() + " " + timing.min() + " " + timing.max());
    }
  }
}
