package io.skytile.cli.sky;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The option that names a catalogue's columns of sky positions. */
final class SkyColumnsOption {
  @Spec private CommandSpec command;

  @Option(
      names = "--sky-columns",
      paramLabel = "RA,DEC",
      order = 7,
      description = "The columns of sky positions, in degrees or as 12:34:56.7 and -01:02:03.")
  private @Nullable String skyColumns;

  /** The two names, or none. */
  List<String> names() {
    return PositionOptions.pair(command, "--sky-columns", skyColumns);
  }
}
