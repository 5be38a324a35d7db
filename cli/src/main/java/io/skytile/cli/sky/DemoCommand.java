package io.skytile.cli.sky;

import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.solvers.internal.demo.DemoJob;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code skytile demo}. */
@Command(
    name = "demo",
    description = "Make a small synthetic survey, extract its sources and draw them.",
    footer = {"  skytile demo", "  skytile demo -o trial --overwrite"})
public final class DemoCommand extends JobCommand {
  private static final String FOLDER = "skytile-demo";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      order = 0,
      description = "The folder to write to (default: " + FOLDER + ", numbered if that exists).")
  private @Nullable String output;

  @Override
  protected RunFiles files() {
    return RunFiles.of(List.of(), output == null ? null : output + "/");
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    Path folder = Locations.resolve(output == null ? FOLDER : output, conf);
    FileTree tree = new FileTree(conf);
    for (int n = 2; output == null && !run.overwrite() && tree.find(folder).isPresent(); n++) {
      folder = Locations.resolve(FOLDER + "-" + n, conf);
    }
    return new DemoJob(conf, folder, run.overwrite(), tile());
  }
}
