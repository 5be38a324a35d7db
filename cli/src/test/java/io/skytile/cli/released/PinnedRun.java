package io.skytile.cli.released;

import io.skytile.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A line of runs.txt: a command, and marks that say how to run and compare it. */
record PinnedRun(String marks, String line) {
  static List<PinnedRun> all() throws IOException {
    return Files.readAllLines(Baseline.RELEASED.resolve("runs.txt")).stream()
        .filter(row -> !row.startsWith("#"))
        .map(row -> row.split(" \\| ", 2))
        .map(parts -> new PinnedRun(parts[0], parts[1]))
        .toList();
  }

  boolean alsoOnSpark() {
    return marks.contains("S");
  }

  /**
   * Any setting of Spark's chooses that engine. Outputs record the line, so it has its own pins.
   */
  PinnedRun onSpark() {
    return new PinnedRun(marks, line + " -D spark.app.name=pinned");
  }

  /** OpenBLAS rounds differently on each kind of CPU. */
  boolean isApproximate() {
    return marks.contains("A");
  }

  Run run(Path inputs, Path outputs) {
    String blocks = marks.contains("B") ? " -D fs.local.block.size=6000" : "";
    String words = line.replace("%", outputs.toString()) + " --resume --threads 2";
    return Run.in(inputs, words + blocks);
  }

  @Override
  public String toString() {
    return line;
  }
}
