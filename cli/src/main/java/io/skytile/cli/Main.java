package io.skytile.cli;

import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import java.util.List;

/** The launcher's entry point: runs a command in this process. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    FastStart.prepare(List.of(args));
    VectorModule.load();
    System.exit(run(List.of(args)));
  }

  static int run(List<String> arguments) {
    return Cli.run(Session.ofProcess(arguments, new LocalDriver()));
  }
}
