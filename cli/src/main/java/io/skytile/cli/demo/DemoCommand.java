package io.skytile.cli.demo;

import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.RunsCommands;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.solvers.internal.demo.DemoJob;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code skytile demo}. */
@Command(
    name = "demo",
    description = "Make a small synthetic survey, extract its sources and draw them.",
    footer = {"  skytile demo", "  skytile demo --survey", "  skytile demo -o trial --overwrite"})
public final class DemoCommand extends JobCommand implements RunsCommands {
  private static final String FOLDER = "skytile-demo";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      order = 0,
      description = "The folder to write to (default: " + FOLDER + ", numbered if that exists).")
  private @Nullable String output;

  @Option(
      names = "--survey",
      order = 1,
      description =
          "Go from a raw night to a deep image, transients and light curves, on one page.")
  private boolean survey;

  private @Nullable Function<List<String>, CommandLine> parsers;

  @Override
  public void parseWith(Function<List<String>, CommandLine> given) {
    parsers = given;
  }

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
    return survey
        ? new SurveyDemo(conf, folder, run.overwrite(), words -> command(words, run, session))
        : new DemoJob(conf, folder, run.overwrite(), tile());
  }

  private Job command(List<String> typed, Run run, Session session) throws IOException {
    List<String> words = new ArrayList<>(typed);
    if (run.overwrite()) {
      words.add("--overwrite");
    }
    TileSize tile = tile();
    if (tile != null) {
      words.add("--tile=" + tile.width() + "x" + tile.height());
    }
    CommandLine parser = Objects.requireNonNull(parsers).apply(words);
    List<CommandLine> path = parser.parseArgs(words.toArray(String[]::new)).asCommandLineList();
    JobCommand command = path.get(path.size() - 1).getCommand();
    if (command instanceof RunsCommands ofOthers) {
      ofOthers.parseWith(Objects.requireNonNull(parsers));
    }
    Session own = new Session(words, session.runner(), session.out(), session.err(), false);
    return command.within(run.conf(), own.silenced());
  }
}
