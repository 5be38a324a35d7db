package io.skytile.benchmarks.harness;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the product and its peers as processes. */
public final class Commands {
  public static final Path ROOT = Path.of(System.getProperty("skytile.root", "."));
  public static final Path SKYTILE = ROOT.resolve("skytile");

  /** Real files, which are not part of the repository. */
  public static final Path DATA = ROOT.resolve("../shared/data").normalize();

  private Commands() {}

  /** The words that start a script of benchmarks/peers. */
  public static List<String> python(String script) {
    return List.of("/usr/bin/python3", ROOT.resolve("benchmarks/peers").resolve(script).toString());
  }

  /** The words that confine the command after them to the first cores. */
  public static List<String> onCores(int cores) {
    return List.of("taskset", "-c", "0-" + (cores - 1));
  }

  /** Runs a command that must succeed, and returns its output. A list stands for its words. */
  public static String run(Object... words) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    for (Object word : words) {
      if (word instanceof List<?> several) {
        several.forEach(each -> command.add(String.valueOf(each)));
      } else {
        command.add(String.valueOf(word));
      }
    }
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + output);
    }
    return output;
  }
}
