package io.skytile.formats.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Real data and peer programs. A test that asks for one is skipped where it is absent. */
public final class Shared {
  public static final Path ROOT = Path.of(System.getProperty("skytile.root", ".."));

  private static final String PYTHON = "/usr/bin/python3";

  private Shared() {}

  /** A file or folder under the "shared" folder beside the checkout. */
  public static Path path(String relative) {
    Path path = ROOT.toAbsolutePath().resolve("../shared").resolve(relative).normalize();
    assumeTrue(Files.exists(path), path + " is absent");
    return path;
  }

  /** The system's Python, if it has these modules. */
  public static String python(String... modules) throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of(PYTHON)), PYTHON + " is absent");
    String check =
        "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
    ProcessBuilder probe = new ProcessBuilder(PYTHON, "-c", check);
    probe.command().addAll(List.of(modules));
    assumeTrue(probe.start().waitFor() == 0, "Python lacks one of " + List.of(modules));
    return PYTHON;
  }

  /** A program on the PATH. */
  public static String program(String name) {
    assumeTrue(
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, name))),
        name + " is not installed");
    return name;
  }

  /** Runs a command that must succeed, and returns all that it printed. */
  public static String run(Object... command) throws IOException, InterruptedException {
    List<String> words = Arrays.stream(command).map(String::valueOf).toList();
    Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new AssertionError(words + " failed:\n" + output);
    }
    return output;
  }
}
