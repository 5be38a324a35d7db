package io.skytile.benchmarks.subtract;

import static io.skytile.benchmarks.harness.Commands.SKYTILE;
import static io.skytile.benchmarks.harness.Commands.onCores;
import static io.skytile.benchmarks.harness.Commands.python;
import static io.skytile.benchmarks.harness.Commands.run;

import io.skytile.benchmarks.harness.Frames;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Subtraction beside the bare convolutions of scipy. An argument sets the frames' side. */
public final class Main {
  /** A warm frame's time is the difference between a run on many frames and one on few. */
  private static final int FEW = 12;

  private static final int MANY = 36;
  private static final int RUNS = 3;
  private static final int TRANSIENTS = 6;

  private final Scratch scratch;
  private final Path science;

  private Main(Scratch scratch, int side) throws Exception {
    this.scratch = scratch;
    Path night = scratch.resolve("night");
    run(
        python("make_survey.py"),
        night,
        "--calibrated",
        List.of("--cosmics", 0, "--width", side, "--height", side));
    science = night.resolve("science_07.fits");
    Path earlier = night.resolve("science_0[0-5].fits");
    run(SKYTILE, "coadd", earlier, "-o", scratch.resolve("aligned.fits"), "--like", science);
    run(SKYTILE, "coadd", earlier, "-o", scratch.resolve("deep.fits"));
    for (int count : List.of(FEW, MANY)) {
      new Frames(List.of(science)).links(scratch.resolve("frames" + count), count);
    }
  }

  public static void main(String[] args) throws Exception {
    try (Scratch scratch = Scratch.create()) {
      Main benchmark = new Main(scratch, args.length > 0 ? Integer.parseInt(args[0]) : 2048);
      String seconds = run(onCores(1), python("convolve_scipy.py"), benchmark.science, 7);
      Timing scipy = Timing.of(seconds.lines().mapToDouble(Double::parseDouble).toArray());
      Table table = new Table();
      String peer = "scipy's oaconvolve";
      table.row(
          "a frame to candidates, warm, 1 core",
          benchmark.warm("aligned.fits"),
          peer,
          scipy,
          1 / 2.0);
      table.row(
          "the same, warping the reference", benchmark.warm("deep.fits"), peer, scipy, Double.NaN);
    }
  }

  private Timing warm(String reference) throws Exception {
    double[] seconds = new double[RUNS];
    for (int i = 0; i < RUNS; i++) {
      seconds[i] = (subtract(MANY, reference) - subtract(FEW, reference)) / (MANY - FEW);
    }
    return Timing.of(seconds);
  }

  private double subtract(int frames, String reference) throws Exception {
    Path table = scratch.resolve("new.csv");
    List<Object> options =
        List.of("--reference", scratch.resolve(reference), "--candidates", table, "--overwrite");
    double seconds =
        Timing.seconds(
            () ->
                run(onCores(1), SKYTILE, "subtract", scratch.resolve("frames" + frames), options));
    requireTransients(Files.readAllLines(table), frames);
    return seconds;
  }

  /** Every frame must have a candidate within an arcsecond of each transient. */
  private void requireTransients(List<String> candidates, int frames) throws IOException {
    long found = 0;
    for (String line : Files.readAllLines(science.resolveSibling("truth.csv"))) {
      String[] truth = line.split(",", -1);
      if (truth[3].equals("transient")) {
        found +=
            candidates.stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .filter(
                    row ->
                        Math.hypot(apart(row[2], truth[0]), apart(row[3], truth[1])) < 1 / 3600.0)
                .count();
      }
    }
    if (found != (long) TRANSIENTS * frames) {
      throw new IllegalStateException(
          "Found " + found + " of " + TRANSIENTS * frames + " transients");
    }
  }

  private static double apart(String first, String second) {
    return Double.parseDouble(first) - Double.parseDouble(second);
  }
}
