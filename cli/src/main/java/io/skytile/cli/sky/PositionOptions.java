package io.skytile.cli.sky;

import io.skytile.solvers.internal.stamps.Catalog;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say which columns of a catalogue hold its positions. */
public final class PositionOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--pixel-columns",
      paramLabel = "X,Y",
      order = 6,
      description = "The columns of pixel positions (default: X_IMAGE,Y_IMAGE, X,Y and the like).")
  private @Nullable String pixelColumns;

  @Mixin private SkyColumnsOption sky;

  @Option(
      names = "--origin",
      paramLabel = "0|1",
      order = 8,
      description = "The position of the first pixel's centre (default: 1, as in FITS).")
  private @Nullable Integer origin;

  public Catalog.Columns columns() {
    if (origin != null && origin != 0 && origin != 1) {
      throw usage("--origin must be 0 or 1, not " + origin);
    }
    if (pixelColumns != null && !sky.names().isEmpty()) {
      throw usage("Give --pixel-columns or --sky-columns, not both");
    }
    return new Catalog.Columns(pair(command, "--pixel-columns", pixelColumns), sky.names(), origin);
  }

  /** The two column names that an option was given, or none. */
  static List<String> pair(CommandSpec command, String option, @Nullable String names) {
    if (names == null) {
      return List.of();
    }
    List<String> pair = List.of(names.split(",", -1));
    if (pair.size() != 2 || pair.stream().anyMatch(String::isBlank)) {
      throw new ParameterException(
          command.commandLine(),
          option + " takes two names with a comma between them, not '" + names + "'");
    }
    return pair;
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
