package io.skytile.cli.cluster.doctor;

import io.skytile.cli.cluster.MasterDriver;
import io.skytile.cli.run.BaseCommand;
import io.skytile.cli.run.ClusterOptions;
import io.skytile.cli.run.EngineKind;
import io.skytile.cli.run.JobRequest;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.Locations;
import io.skytile.solvers.internal.run.ResultSettings;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.yarn.internal.Submission;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code skytile doctor}. */
@Command(
    name = "doctor",
    description = "Check this machine or a cluster in one small job, and say what to change.",
    footer = {
      "  skytile doctor",
      "  skytile doctor s3a://archive/results",
      "  yarn jar skytile.jar doctor /results --queue imaging"
    })
public final class DoctorCommand extends BaseCommand {
  @Parameters(
      paramLabel = "FOLDER",
      arity = "0..1",
      description = "Where to try a write (default: the working folder, or your home on HDFS).")
  private String folder = ".";

  @ArgGroup(validate = false, heading = ClusterOptions.HEADING)
  private ClusterOptions options = new ClusterOptions();

  @Override
  protected int run(Session session) throws IOException {
    Configuration conf = configuration();
    JobRequest request =
        new JobRequest(
            name(),
            conf,
            settings(),
            options,
            settings().keySet().stream().anyMatch(key -> key.startsWith("spark."))
                ? EngineKind.SPARK
                : null,
            OptionalInt.empty(),
            "",
            null,
            false,
            quiet(),
            this::usage,
            () -> prepare(conf, session));
    return session.runner().run(request, session);
  }

  private Run prepare(Configuration conf, Session session) throws IOException {
    Submission submission =
        session.runner() instanceof MasterDriver master ? master.submission() : null;
    Checkup job = new Checkup(conf, Locations.resolve(folder, conf), submission, session.out());
    return Run.prepare(
        conf,
        RunFiles.of(List.of()),
        new Run.Choices(true, false, false),
        new ResultSettings(name(), Map.of()),
        run -> job);
  }
}
