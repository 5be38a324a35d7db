package io.skytile.cli.run;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that can go on past bad inputs. */
@SameResults
public abstract class SkippingCommand extends JobCommand {
  /** The help for --strict. */
  public static final String STRICT_HELP =
      "Stop at a bad file. By default it is skipped and named, and the exit code is 3.";

  @Option(names = "--strict", order = COMMON + 5, description = STRICT_HELP)
  private boolean strict;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private NodataOption inputNodata;

  @Override
  protected final boolean strict() {
    return strict;
  }
}
