package io.skytile.cli.run;

import io.skytile.formats.internal.plan.GridCheck;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Option;

/** The mixin of commands that combine images pixel by pixel. */
public final class GridOption implements Configuring {
  @Option(
      names = "--ignore-grid",
      order = BaseCommand.COMMON - 1,
      description = "Pair pixels by position, whatever the images' coordinates or units.")
  private boolean ignore;

  @Override
  public void configure(Configuration conf) {
    if (ignore) {
      conf.set(GridCheck.IGNORE, "true");
    }
  }
}
