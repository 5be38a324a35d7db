package io.skytile.benchmarks.calibrate;

import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;

/** A raw night beside ccdproc and astroscrappy, as whole processes. Takes the frames' side. */
public final class Main {
  private static final int CORES = 2;
  private static final int RUNS = 3;

  private Main() {}

  public static void main(String[] args) throws Exception {
    int side = args.length == 0 ? 2048 : Integer.parseInt(args[0]);
    try (Scratch scratch = Scratch.create()) {
      Commands.run(
          Commands.python("make_survey.py"),
          scratch.resolve("night"),
          "--width",
          side,
          "--height",
          side);
      Table table = new Table();
      race(table, scratch, side, false);
      race(table, scratch, side, true);
    }
  }

  private static void race(Table table, Scratch scratch, int side, boolean cosmicRays)
      throws Exception {
    Path night = scratch.resolve("night");
    Path ours = scratch.resolve("ours");
    Path theirs = scratch.resolve(cosmicRays ? "astroscrappy" : "ccdproc");
    List<Object> calibrate =
        List.of(Commands.SKYTILE, "calibrate", night, "-o", ours + "/", "--save-masters", ours);
    List<String> ourOptions = cosmicRays ? List.of("--cosmic-rays") : List.of();
    double[] seconds = new double[RUNS];
    for (int run = -1; run < RUNS; run++) {
      FileUtils.deleteDirectory(ours.toFile());
      seconds[Math.max(run, 0)] =
          Timing.seconds(() -> Commands.run(Commands.onCores(CORES), calibrate, ourOptions));
    }
    List<Object> peerOptions =
        cosmicRays ? List.of("-o", theirs, "--cosmics") : List.of("-o", theirs);
    Timing peer =
        Timing.measure(
            0,
            1,
            () ->
                Commands.run(
                    Commands.onCores(CORES),
                    Commands.python("calibrate_ccdproc.py"),
                    night,
                    peerOptions));
    Commands.run(Commands.python("compare_calibrated.py"), ours, theirs);
    table.row(
        "23 frames of " + side + "x" + side + (cosmicRays ? ", with cosmic rays" : ""),
        Timing.of(seconds),
        cosmicRays ? "ccdproc and astroscrappy" : "ccdproc",
        peer,
        cosmicRays ? 8 : 4,
        Load.ofBytes(
            FileUtils.sizeOfDirectory(night.toFile()) + FileUtils.sizeOfDirectory(ours.toFile()),
            CORES));
  }
}
