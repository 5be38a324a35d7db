package io.skytile.benchmarks.raster;

import io.skytile.benchmarks.harness.Scratch;
import java.nio.file.Path;

/** The raster solvers beside their peers. */
public final class Main {
  private static final String USAGE =
      "Usage: benchmarks/run raster kernels | process | large | frames | colocated [TESTBED]";

  private Main() {}

  public static void main(String[] args) throws Exception {
    try (Scratch scratch = Scratch.create()) {
      switch (args.length == 0 ? "" : args[0]) {
        case "kernels" -> new Kernels(scratch).run();
        case "process" -> Processes.besideVips(scratch);
        case "large" -> Processes.largeImages(scratch);
        case "frames" -> Processes.manyFrames(scratch);
        case "colocated" -> Colocation.run(scratch, args.length > 1 ? Path.of(args[1]) : null);
        default -> throw new IllegalArgumentException(USAGE);
      }
    }
  }
}
