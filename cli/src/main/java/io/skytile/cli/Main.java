package io.skytile.cli;

import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import java.util.List;

/** The launcher's entry point: runs a command in this process. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    VectorModule.load();
    System.exit(Cli.run(Session.ofProcess(List.of(args), new LocalDriver())));
  }
}
