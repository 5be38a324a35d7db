package io.skytile.cli.run;

import io.skytile.solvers.internal.run.ResultSettings;
import io.skytile.tiling.TileSize;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Turns a parsed command into the settings of its results. */
final class OptionSettings {
  private OptionSettings() {}

  /**
   * The words that are not inputs, and the options that change results and are not at their
   * defaults.
   */
  static ResultSettings of(CommandSpec command, List<String> inputs) {
    Map<String, String> settings = new TreeMap<>();
    ParseResult parsed = command.commandLine().getParseResult();
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      if (changesResults(option)
          && (option.isMultiValue() || !Objects.equals(option.getValue(), option.initialValue()))) {
        settings.put(option.longestName(), text(option));
      }
    }
    for (PositionalParamSpec word : parsed.matchedPositionalsSet()) {
      if (!word.isMultiValue() && !inputs.contains(text(word))) {
        settings.put(word.paramLabel(), text(word));
      }
    }
    return new ResultSettings(command.qualifiedName(), settings);
  }

  private static boolean changesResults(OptionSpec option) {
    boolean marked =
        option.userObject() instanceof Field field
            && (field.isAnnotationPresent(SameResults.class)
                || field.getDeclaringClass().isAnnotationPresent(SameResults.class));
    return !marked && !option.longestName().equals("--output");
  }

  private static String text(ArgSpec argument) {
    Object value = argument.getValue();
    return value instanceof Enum<?> || value instanceof TileSize
        ? String.join(" ", argument.stringValues()).toLowerCase(Locale.ROOT)
        : String.valueOf(value);
  }
}
