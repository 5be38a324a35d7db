package io.skytile.cli.image;

import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.solvers.internal.ingest.VerifyJob;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile verify}. */
@Command(
    name = "verify",
    description = "Check a tile set's checksums and placement, and exit with 1 on a fault.",
    footer = {"  skytile verify hdfs:///radar.set", "  skytile verify hdfs:///radar.set --repair"})
public final class VerifyCommand extends JobCommand {
  @Parameters(paramLabel = "SET", description = "The set's folder.")
  private String set;

  @Option(names = "--repair", description = "Rewrite shards that have drifted to other nodes.")
  private boolean repair;

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    ReadSettings.leaveAlpha(run.conf());
    Configuration conf = run.conf();
    return new VerifyJob(conf, set, repair, line -> session.err().println("skytile: " + line));
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(List.of(set));
  }
}
