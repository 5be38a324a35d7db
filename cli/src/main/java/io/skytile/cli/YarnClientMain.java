package io.skytile.cli;

import io.skytile.cli.cluster.YarnSubmitter;
import io.skytile.cli.run.Session;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs a command for {@code yarn jar}: a job goes to the cluster, anything else runs here. */
public final class YarnClientMain {
  private YarnClientMain() {}

  public static void main(String[] args) {
    System.exit(
        Cli.run(
            new Session(List.of(args), new YarnSubmitter(), System.out, System.err, isTerminal())));
  }

  /** Java cannot ask about standard error alone, and no launcher has asked for it. */
  private static boolean isTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.matches("/dev/(pts/|tty).*")
          && !System.getenv().getOrDefault("TERM", "dumb").equals("dumb");
    } catch (IOException notLinux) {
      return false;
    }
  }
}
