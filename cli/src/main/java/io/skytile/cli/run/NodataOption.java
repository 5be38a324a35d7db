package io.skytile.cli.run;

import io.skytile.formats.internal.registry.ReadSettings;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The mixin of every command that reads the user's pixels. */
public final class NodataOption implements Configuring {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--input-nodata",
      paramLabel = "V",
      order = BaseCommand.COMMON - 2,
      description = "This stored value is missing too, in every input.")
  private @Nullable String value;

  @Override
  public void configure(Configuration conf) {
    if (value == null) {
      return;
    }
    if (!ReadSettings.isNodata(value)) {
      throw new ParameterException(
          command.commandLine(), "--input-nodata must be a number, not '" + value + "'");
    }
    conf.set(ReadSettings.NODATA, value);
  }
}
