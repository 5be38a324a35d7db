package io.skytile.cli.pipe;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Moves the options that concern a whole run, such as --resume, from any step to the command that
 * runs the steps. All other words become its parameters.
 */
public final class RunWideOptions implements IParameterPreprocessor {
  static final String NODATA = "--input-nodata";

  private static final String END_OF_OPTIONS = "--";

  @Override
  public boolean preprocess(
      Stack<String> stack, CommandSpec command, ArgSpec argument, Map<String, Object> info) {
    List<String> own = new ArrayList<>();
    List<String> steps = new ArrayList<>();
    boolean inOptions = true;
    while (!stack.isEmpty()) {
      String word = stack.pop();
      inOptions = word.equals(StepWords.JOINT) || (inOptions && !word.equals(END_OF_OPTIONS));
      OptionSpec option = inOptions ? find(command, word) : null;
      if (option != null
          && !steps.isEmpty()
          && belongsToStep(word, stack.isEmpty() ? "" : stack.peek())) {
        option = null;
      }
      (option == null ? steps : own).add(word);
      if (option != null && option.arity().min() > 0 && !word.contains("=") && !stack.isEmpty()) {
        own.add(stack.pop());
      }
    }
    own.add(END_OF_OPTIONS);
    own.addAll(steps);
    Collections.reverse(own);
    stack.addAll(own);
    return false;
  }

  /**
   * Steps have options of these names too: one for the files that they read, one for their images.
   */
  private static boolean belongsToStep(String word, String next) {
    String given = word.contains("=") ? word : word + "=" + next;
    return given.startsWith(NODATA + "=")
        || given.matches("(?i)--format=(?!(csv|ldac|cat|parquet)$).*");
  }

  /** SExtractor's -DETECT_THRESH is no -D setting, since it has no equals sign. */
  private static @Nullable OptionSpec find(CommandSpec command, String word) {
    return command.optionsMap().get(word.matches("-D.+=.*") ? "-D" : word.split("=", 2)[0]);
  }
}
