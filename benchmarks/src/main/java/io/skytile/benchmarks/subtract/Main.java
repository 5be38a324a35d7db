package io.skytile.benchmarks.subtract;

import static io.skytile.benchmarks.harness.Commands.onCores;
import static io.skytile.benchmarks.harness.Commands.python;
import static io.skytile.benchmarks.harness.Commands.run;

import io.skytile.benchmarks.harness.Frames;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.cli.Cli;
import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Subtraction beside the bare convolutions of scipy. An argument sets the frames' side. */
public final class Main {
  private static final int FRAMES = 3;
  private static final int RUNS = 3;

  /** Runs that give the compiler its time; fewer once only the warp is new to it. */
  private static final int FIRST_WARM_UPS = 4;

  private static final int LATER_WARM_UPS = 1;
  private static final int TRANSIENTS = 6;

  private final Scratch scratch;
  private final Path science;

  private Main(Scratch scratch, int side) throws Exception {
    this.scratch = scratch;
    Path night = scratch.resolve("night");
    run(
        python("make_survey.py"),
        night,
        List.of("--calibrated", "--frames", 4, "--transient-frames", 1),
        List.of("--cosmics", 0, "--width", side, "--height", side));
    science = night.resolve("science_03.fits");
    Path earlier = night.resolve("science_0[0-2].fits");
    skytile("coadd", earlier, "-o", scratch.resolve("aligned.fits"), "--like", science);
    skytile("coadd", earlier, "-o", scratch.resolve("deep.fits"));
    new Frames(List.of(science)).links(scratch.resolve("frames"), FRAMES);
  }

  public static void main(String[] args) throws Exception {
    try (Scratch scratch = Scratch.create()) {
      Main benchmark = new Main(scratch, args.length > 0 ? Integer.parseInt(args[0]) : 2048);
      String seconds = run(onCores(1), python("convolve_scipy.py"), benchmark.science, 7);
      Timing scipy = Timing.of(seconds.lines().mapToDouble(Double::parseDouble).toArray());
      Table table = new Table();
      String peer = "scipy's oaconvolve";
      table.row(
          "a frame to candidates, warm, 1 thread",
          benchmark.warm("aligned.fits", FIRST_WARM_UPS),
          peer,
          scipy,
          1 / 2.0);
      table.row(
          "the same, warping the reference",
          benchmark.warm("deep.fits", LATER_WARM_UPS),
          peer,
          scipy,
          Double.NaN);
    }
  }

  private Timing warm(String reference, int warmUps) throws Exception {
    Path table = scratch.resolve("new.csv");
    Timing timing =
        Timing.measure(
            warmUps,
            RUNS,
            () ->
                skytile(
                    "subtract",
                    scratch.resolve("frames"),
                    "--reference",
                    scratch.resolve(reference),
                    "--candidates",
                    table,
                    "--overwrite",
                    "--threads",
                    1));
    requireTransients(Files.readAllLines(table));
    return timing.per(FRAMES);
  }

  /** Runs in this process, so that its code stays compiled. */
  private static void skytile(Object... command) {
    List<String> words = Arrays.stream(command).map(String::valueOf).toList();
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(output, true, StandardCharsets.UTF_8);
    if (Cli.run(new Session(words, new LocalDriver(), stream, stream, false)) != 0) {
      throw new IllegalStateException(
          words + " failed:\n" + output.toString(StandardCharsets.UTF_8));
    }
  }

  /** Every frame must have a candidate within an arcsecond of each transient. */
  private void requireTransients(List<String> candidates) throws IOException {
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
    if (found != (long) TRANSIENTS * FRAMES) {
      throw new IllegalStateException(
          "Found " + found + " of " + TRANSIENTS * FRAMES + " transients");
    }
  }

  private static double apart(String first, String second) {
    return Double.parseDouble(first) - Double.parseDouble(second);
  }
}
