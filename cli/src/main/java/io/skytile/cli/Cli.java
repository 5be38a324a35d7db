package io.skytile.cli;

import io.skytile.cli.pipe.StepWords;
import io.skytile.cli.pipe.WatchStepsCommand;
import io.skytile.cli.run.BaseCommand;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.run.Failures;
import io.skytile.cli.run.RunsCommands;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.store.AtExit;
import io.skytile.tiling.TileSize;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses a command line, runs its command, and turns any failure into a line and an exit code. */
@Command(
    name = "skytile",
    mixinStandardHelpOptions = true,
    synopsisSubcommandLabel = "COMMAND",
    description = "Process FITS, TIFF and ENVI image archives, on a laptop or a Hadoop cluster.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  skytile demo",
      "  skytile extract survey/ -o catalog.csv",
      "  skytile extract --help"
    })
public final class Cli {
  private Cli() {}

  /** Returns the exit code. */
  public static int run(Session session) {
    List<String> arguments = new ArrayList<>(withPlanOfSteps(session.arguments()));
    Collections.replaceAll(arguments, HelpLayout.WITH_CLUSTER, "--help");
    CommandLine parser = parser(arguments);
    parser.setOut(new PrintWriter(session.out(), true, Charset.defaultCharset()));
    BaseCommand command = null;
    try {
      ParseResult parsed = parser.parseArgs(arguments.toArray(String[]::new));
      List<CommandLine> path = parsed.asCommandLineList();
      CommandLine chosen = path.get(path.size() - 1);
      if (path.size() == 1 || path.stream().anyMatch(CommandLine::isUsageHelpRequested)) {
        HelpLayout.apply(parser, session);
      }
      if (CommandLine.printHelpIfRequested(parsed)) {
        return ExitCode.DONE;
      }
      if (!(chosen.getCommand() instanceof BaseCommand runnable)) {
        chosen.usage(session.err());
        return ExitCode.USAGE;
      }
      command = runnable;
      if (command instanceof RunsCommands ofOthers) {
        ofOthers.parseWith(Cli::parser);
      }
      return command.execute(session);
    } catch (ParameterException wrong) {
      session.err().println("skytile: " + wrong.getMessage());
      UnmatchedArgumentException.printSuggestions(wrong, session.err());
      String name = wrong.getCommandLine().getCommandSpec().qualifiedName();
      session.err().println("Try '" + name + " --help'.");
      return ExitCode.USAGE;
    } catch (Throwable failure) {
      if (AtExit.hasBegun()) {
        // A signal stopped the engine under the job, which is no fault to explain.
        session.err().println("skytile: Interrupted.");
        return ExitCode.FAILED;
      }
      session.err().println("skytile: " + Failures.describe(failure));
      Failures.otherBadInputs(failure).forEach(line -> session.err().println("skytile: " + line));
      if (command != null && command.verbose()) {
        failure.printStackTrace(session.err());
      }
      return ExitCode.FAILED;
    }
  }

  /** Reading a command's annotations takes time, so only one that is asked for is added, if any. */
  public static CommandLine parser(List<String> arguments) {
    Map<String, Class<?>> commands = Commands.byName();
    if (!arguments.isEmpty() && commands.containsKey(arguments.get(0))) {
      commands.keySet().retainAll(arguments.subList(0, 1));
    }
    if (commands.keySet().equals(Set.of("watch")) && WatchStepsCommand.takes(arguments)) {
      commands.put("watch", WatchStepsCommand.class);
    }
    if (arguments.equals(List.of("--version")) || arguments.equals(List.of("-V"))) {
      commands.clear();
    }
    CommandLine parser = new CommandLine(new Cli());
    commands.forEach(parser::addSubcommand);
    parser.getCommandSpec().version("skytile " + Cli.class.getPackage().getImplementationVersion());
    return parser
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100)
        .registerConverter(TileSize.class, Cli::size);
  }

  /** "plan pipe STEP..." and "plan STEP ! STEP..." mean "pipe --plan STEP...". */
  private static List<String> withPlanOfSteps(List<String> arguments) {
    if (arguments.size() < 2 || !arguments.get(0).equals("plan")) {
      return arguments;
    }
    boolean namesPipe = arguments.get(1).equals("pipe") && arguments.size() > 2;
    if (!namesPipe && !arguments.contains(StepWords.JOINT) && !arguments.contains("--file")) {
      return arguments;
    }
    return Stream.concat(Stream.of("pipe", "--plan"), arguments.stream().skip(namesPipe ? 2 : 1))
        .toList();
  }

  private static TileSize size(String text) {
    try {
      return TileSize.parse(text);
    } catch (IllegalArgumentException wrong) {
      throw new TypeConversionException(wrong.getMessage());
    }
  }
}
