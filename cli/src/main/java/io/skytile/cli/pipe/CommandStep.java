package io.skytile.cli.pipe;

import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.Session;
import io.skytile.solvers.internal.pipe.Step;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;

/** A step that is one of skytile's commands. */
final class CommandStep implements Step {
  private static final String OUTPUT = "--output";

  private final Host host;
  private final int number;
  private final String name;
  private final List<String> words;
  private final CommandSpec typed;
  private final JobCommand command;

  /**
   * The command that runs the steps.
   *
   * @param parsers gives a new parser for a command line
   * @param usage makes the exception for a wrong use of options
   */
  record Host(
      JobCommand command,
      Session session,
      Function<List<String>, CommandLine> parsers,
      Function<String, RuntimeException> usage) {}

  /** Checks what can be checked while inputs and output may still be missing. */
  CommandStep(Host host, int number, List<String> words) {
    this.host = host;
    this.number = number;
    this.words = words;
    if (words.isEmpty()) {
      throw host.usage().apply("Step " + number + " is empty; a ! stands between two commands");
    }
    this.name = "step " + number + " (" + words.get(0) + ")";
    CommandLine parser = host.parsers().apply(words);
    CommandLine chosen = parser;
    int depth = 0;
    while (depth < words.size() && chosen.getSubcommands().containsKey(words.get(depth))) {
      chosen = Objects.requireNonNull(chosen.getSubcommands().get(words.get(depth++)));
    }
    if (!(chosen.getCommand() instanceof JobCommand job) || job.role() == StepRole.NONE) {
      throw wrong(depth == 0 ? "there is no such command" : "this command cannot be a step");
    }
    this.command = job;
    this.typed = chosen.getCommandSpec();
    typed.parser().collectErrors(true);
    parser.parseArgs(words.toArray(String[]::new));
  }

  private RuntimeException wrong(String cause) {
    return host.usage().apply(name + ": " + cause);
  }

  /** Refuses a step that cannot stand at its place. */
  void check(boolean namesInputs, boolean isLast) {
    if (!isLast && !role().givesImages()) {
      throw wrong("it gives no images, so it must be the last step");
    }
    List<String> inputs = inputs();
    if (!namesInputs && !inputs.isEmpty()) {
      throw wrong(
          "its images come from what stands before it, so drop '"
              + inputs.get(0)
              + "', or name an output with -o");
    }
    if (namesInputs && inputs.isEmpty()) {
      throw wrong("the first step must name its inputs");
    }
  }

  /** A command's inputs are its last parameter. */
  List<String> inputs() {
    List<PositionalParamSpec> parameters = typed.positionalParameters();
    return parameters.get(parameters.size() - 1).originalStringValues();
  }

  /** The option that names its table, if it can write one. */
  Optional<OptionSpec> table() {
    return Optional.ofNullable(typed.findOption(role() == StepRole.ROWS ? OUTPUT : "--candidates"));
  }

  /** The same step with another name for its table. */
  CommandStep withTable(String table) {
    OptionSpec option = table().orElseThrow();
    List<String> others = new ArrayList<>();
    for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (!Arrays.asList(option.names()).contains(word.split("=", 2)[0])) {
        others.add(word);
      } else if (!word.contains("=")) {
        rest.next();
      }
    }
    others.add(
        others.contains("--") ? others.indexOf("--") : others.size(),
        option.longestName() + "=" + table);
    return new CommandStep(host, number, others);
  }

  /** Whether it was given an option. */
  boolean has(String option) {
    return typed.commandLine().getParseResult().hasMatchedOption(option);
  }

  Run.Choices choices() {
    return command.choices();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public StepRole role() {
    return command.role();
  }

  @Override
  public Optional<String> output() {
    return Optional.ofNullable(typed.findOption(OUTPUT).getValue());
  }

  @Override
  public boolean isLossy() {
    return has("--quantize");
  }

  @Override
  public Bound bind(@Nullable String input, @Nullable String output, boolean silent) {
    List<String> all = new ArrayList<>(words);
    if (!all.contains("--")) {
      all.add("--");
    }
    if (output != null) {
      all.add(all.indexOf("--"), OUTPUT + "=" + output);
    }
    if (input != null && inputs().isEmpty()) {
      all.add(input);
    }
    try {
      List<CommandLine> path =
          host.parsers().apply(all).parseArgs(all.toArray(String[]::new)).asCommandLineList();
      JobCommand parsed = path.get(path.size() - 1).getCommand();
      Bound bound =
          parsed.asStepOf(host.command(), silent ? host.session().silenced() : host.session());
      return new Bound(bound.files(), bound.settings(), run -> prepare(bound, run));
    } catch (ParameterException misused) {
      throw wrong(String.valueOf(misused.getMessage()));
    }
  }

  private Job prepare(Bound bound, Run run) throws IOException {
    try {
      return bound.preparation().prepare(run);
    } catch (ParameterException misused) {
      throw wrong(String.valueOf(misused.getMessage()));
    }
  }
}
