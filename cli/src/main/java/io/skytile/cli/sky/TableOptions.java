package io.skytile.cli.sky;

import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.table.HeaderColumns;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.run.FirstHeaders;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.TableSink;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command that writes a catalogue offers. */
public final class TableOptions {
  /** The extensions of a table's name, for help and messages. */
  public static final String EXTENSIONS = ".csv, .fits, .ldac, .cat, .parquet or .geojson";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--header-columns",
      paramLabel = "KEY,...",
      order = 9,
      description = "Add these values of each image's header as columns, such as FILTER,EXPTIME.")
  private @Nullable String headerColumns;

  List<String> headerKeys() {
    try {
      return headerColumns == null ? List.of() : HeaderColumns.parse(headerColumns);
    } catch (IllegalArgumentException wrong) {
      throw usage("--header-columns: " + wrong.getMessage());
    }
  }

  /** The table of this name, in the format that its extension stands for. */
  public TableSink.Target target(Run run, String name, String history, List<InputFile> inputs)
      throws IOException {
    TableFormat format =
        TableFormat.ofName(name)
            .orElseThrow(() -> usage("The table's name must end in " + EXTENSIONS + ": " + name));
    return target(run, name, format, history, inputs);
  }

  TableSink.Target target(
      Run run, String name, TableFormat format, String history, List<InputFile> inputs)
      throws IOException {
    return new TableSink.Target(
        Locations.resolve(name, run.conf()),
        format,
        run.overwrite(),
        history,
        HeaderColumns.of(headerKeys(), new FirstHeaders(run.conf(), inputs)));
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
