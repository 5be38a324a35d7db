package io.skytile.formats.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Real data and peer programs. Where one is absent, a test that asks for it skips, or fails in CI.
 */
public final class Shared {
  public static final Path ROOT = Path.of(System.getProperty("skytile.root", ".."));

  private static final String PYTHON = "/usr/bin/python3";

  private Shared() {}

  /**
   * Skips the test unless something that CI provides is present. With CI=true, fails it instead.
   */
  public static void require(boolean present, String whatIsMissing) {
    if (!present && Boolean.parseBoolean(System.getenv("CI"))) {
      throw new AssertionError(whatIsMissing + ", and CI may skip nothing for that");
    }
    assumeTrue(present, whatIsMissing);
  }

  /** A file or folder under the "shared" folder beside the checkout. */
  public static Path path(String relative) {
    Path path = ROOT.toAbsolutePath().resolve("../shared").resolve(relative).normalize();
    require(Files.exists(path), path + " is absent");
    return path;
  }

  /** The system's Python, if it has these modules. */
  public static String python(String... modules) throws IOException, InterruptedException {
    require(Files.isExecutable(Path.of(PYTHON)), PYTHON + " is absent");
    String check =
        "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
    ProcessBuilder probe = new ProcessBuilder(PYTHON, "-c", check);
    probe.command().addAll(List.of(modules));
    require(probe.start().waitFor() == 0, "Python lacks one of " + List.of(modules));
    return PYTHON;
  }

  /** A program on the PATH. */
  public static String program(String name) {
    require(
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
