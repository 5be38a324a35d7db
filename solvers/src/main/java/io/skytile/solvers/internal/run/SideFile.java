package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.store.StagedOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A small output that the driver writes in one piece, such as a model or a plot. */
public record SideFile(Configuration conf, Path path, boolean overwrite) {
  /**
   * Refuses a name that may not be written. Writes nothing.
   *
   * @param extensions those that the name may have, in lower case with their dots
   */
  public static SideFile checked(
      Configuration conf,
      String name,
      List<String> extensions,
      boolean overwrite,
      List<Path> inputs)
      throws IOException {
    Path path = Locations.resolve(name, conf);
    if (extensions.stream().noneMatch(name.toLowerCase(Locale.ROOT)::endsWith)) {
      throw new OutputException(
          ByteSources.displayName(path),
          "its extension names another format",
          "Give a name that ends in " + extensions.get(0) + ".");
    }
    StagedOutput.check(conf, path, overwrite, inputs);
    return new SideFile(conf, path, overwrite);
  }

  public String name() {
    return ByteSources.displayName(path);
  }

  /** Writes the content under a hidden name, until the run commits. */
  public void stage(LedgerRun run, byte[] content) throws IOException {
    try (OutputStream stream = run.stageAlso(path, overwrite).create()) {
      stream.write(content);
    }
  }
}
