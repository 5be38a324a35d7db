package io.skytile.cli.cluster;

import io.skytile.cli.run.BaseCommand;
import io.skytile.cli.run.ClusterOptions;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import io.skytile.yarn.internal.Cluster;
import io.skytile.yarn.internal.ExecutorPlan;
import io.skytile.yarn.internal.Placement;
import io.skytile.yarn.internal.Settings;
import io.skytile.yarn.internal.client.Connection;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile plan}. */
@Command(
    name = "plan",
    description = "Show splits, hosts, expected remote bytes and containers. Runs nothing.",
    footer = {
      "  yarn jar skytile.jar plan /survey",
      "  yarn jar skytile.jar plan /mosaic.fits --halo 32 --queue imaging --max-executors 8"
    })
public final class PlanCommand extends BaseCommand {
  /** A typical task: a default tile of floats, its result, and a few arrays of that size. */
  private static final long TASK_HEAP_BYTES = 128 << 20;

  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "A file, folder, quoted glob, @list or tile set.")
  private List<String> inputs;

  @Option(
      names = "--halo",
      paramLabel = "N",
      order = 0,
      description = "Rows that a task also reads above and below its own (default: 0).")
  private int halo;

  @Option(names = "--all", order = 1, description = "List every split, not only the first 100.")
  private boolean all;

  @ArgGroup(validate = false, heading = ClusterOptions.HEADING)
  private ClusterOptions options = new ClusterOptions();

  @Override
  protected int run(Session session) throws IOException {
    if (halo < 0) {
      throw usage("--halo must not be negative, not " + halo + ".");
    }
    Configuration conf = configuration();
    Settings settings = SettingsReader.read(options, settings(), this::usage);
    Cluster cluster = Cluster.UNKNOWN;
    if (Connection.isConfigured(conf)) {
      try (Connection connection = Connection.open(conf, settings)) {
        cluster = connection.survey();
      }
    }
    List<InputFile> files = InputLister.list(inputs, conf);
    List<PlannedSplit> splits =
        PlannedSplit.plan(
            files, halo, conf, note -> session.err().println("skytile: warning: " + note));
    List<Footprint> footprints = splits.stream().map(PlannedSplit::core).toList();
    ExecutorPlan executors =
        ExecutorPlan.of(
            new Workload(footprints, 1, TASK_HEAP_BYTES, 0),
            settings,
            cluster,
            OptionalInt.empty());
    Cluster known = cluster;
    List<String> hosts =
        Placement.choose(
            footprints,
            Map.of(),
            executors.count(),
            host -> known.room(host, executors.container()));
    new PlanPrinter(splits, executors, hosts, ExecutorPlan.masterContainer(settings, cluster))
        .print(session.out(), all);
    return ExitCode.DONE;
  }
}
