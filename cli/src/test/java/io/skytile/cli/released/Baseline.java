package io.skytile.cli.released;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** What releases have promised, one fact to a line. Facts may be added, and never taken away. */
final class Baseline {
  static final Path RELEASED = Shared.ROOT.resolve("cli/src/test/resources/released");

  /** Today's facts go here, for the next release to copy. */
  private static final Path CURRENT = Shared.ROOT.resolve("cli/target/released");

  private Baseline() {}

  static void keep(String file, Collection<String> current) throws IOException {
    Files.write(Files.createDirectories(CURRENT).resolve(file), current);
  }

  static void check(String file, Collection<String> current) throws IOException {
    keep(file, new TreeSet<>(current));
    List<String> released = Files.readAllLines(RELEASED.resolve(file));
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(fact -> !current.contains(fact)))
        .as("released in %s, and now gone or changed", file)
        .isEmpty();
  }
}
