package io.skytile.cli.run;

import java.util.List;
import java.util.function.Function;
import picocli.CommandLine;

/** A command that runs other commands. */
public interface RunsCommands {
  /** Takes what gives a new parser for a command line, which only the list of all commands has. */
  void parseWith(Function<List<String>, CommandLine> parsers);
}
