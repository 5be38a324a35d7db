package io.skytile.cli.run;

import picocli.CommandLine.Option;

/** The option of a command that can go on past bad inputs. */
@SameResults
public final class StrictOption {

  /** The help for --strict. */
  public static final String HELP =
      "Stop at a bad file. By default it is skipped and named, and the exit code is 3.";

  @Option(names = "--strict", order = BaseCommand.COMMON + 5, description = HELP)
  private boolean strict;

  public boolean isSet() {
    return strict;
  }
}
