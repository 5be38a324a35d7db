package io.skytile.benchmarks.extract;

import static io.skytile.benchmarks.harness.Commands.DATA;
import static io.skytile.benchmarks.harness.Commands.ROOT;
import static io.skytile.benchmarks.harness.Commands.SKYTILE;
import static io.skytile.benchmarks.harness.Commands.onCores;
import static io.skytile.benchmarks.harness.Commands.run;

import io.skytile.benchmarks.harness.Frames;
import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Extraction beside SEP and SExtractor. Arguments pick cases: warm, crowded, bulk, start. */
public final class Main {

  private static final int WARM_FRAMES = 100;
  private static final int BULK_FRAMES = 400;
  private static final int CORES = 2;
  private static final int START_RUNS = 9;
  private static final String LAUNCHER_OPTIONS = "@" + ROOT.resolve("conf/jvm.options");
  private static final Path CROWDED = DATA.resolve("sky/sdss/frame-r-002583-2-0136.fits.bz2");

  private final Scratch scratch;
  private final Peers peers;
  private final Table table = new Table();
  private final Frames frames;
  private final List<Path> distinct;
  private final Path ours;
  private final Path theirs;

  private Main(Scratch scratch) throws Exception {
    this.scratch = scratch;
    this.peers = new Peers(scratch);
    this.ours = scratch.resolve("skytile.csv");
    this.theirs = scratch.resolve("sep.csv");
    this.frames = Frames.make(scratch.resolve("sky"));
    this.distinct = frames.distinct();
  }

  public static void main(String[] args) throws Exception {
    List<String> cases = List.of(args.length > 0 ? args : "warm crowded bulk start".split(" "));
    // Lets the launcher build, outside any timing.
    run(SKYTILE, "--version");
    try (Scratch scratch = Scratch.create()) {
      Main benchmark = new Main(scratch);
      for (String name : cases) {
        switch (name) {
          case "warm" -> benchmark.warm();
          case "crowded" -> benchmark.crowded();
          case "bulk" -> benchmark.bulk();
          case "start" -> benchmark.start();
          default -> throw new IllegalArgumentException("There is no case named " + name);
        }
      }
    }
  }

  private void warm() throws Exception {
    Timing sep = repeat(3, () -> peers.sep(distinct, theirs, 1) / distinct.size());
    Timing sextractor = repeat(3, () -> peers.sextractor(distinct, 1) / distinct.size());
    run(SKYTILE, "extract", distinct, "-o", ours, "--overwrite");
    Peers.compare(theirs, ours, 0.99, 0.03);
    Path folder = scratch.resolve("warm");
    frames.links(folder, WARM_FRAMES);
    rows(
        "synthetic frame, warm, 1 core",
        warmRuns(folder, 4).per(WARM_FRAMES),
        sep,
        sextractor,
        6,
        frames(1, 1));
  }

  private void crowded() throws Exception {
    if (!Files.exists(CROWDED)) {
      System.err.println("Leaving out the crowded frame: " + CROWDED + " is absent");
      return;
    }
    Path frame = scratch.resolve("m2.fits");
    try (InputStream in = new BZip2CompressorInputStream(Files.newInputStream(CROWDED), true)) {
      Files.copy(in, frame);
    }
    Timing sep = repeat(2, () -> peers.sep(List.of(frame), theirs, 1));
    Timing sextractor = repeat(3, () -> peers.sextractor(List.of(frame), 1));
    Timing skytile = warmRuns(frame, 40);
    Peers.compare(theirs, ours, 0.97, 0.15);
    rows("SDSS r frame of M2, warm, 1 core", skytile, sep, sextractor, 6, frames(1, 1));
  }

  private void bulk() throws Exception {
    Path folder = scratch.resolve("bulk");
    List<Path> links = frames.links(folder, BULK_FRAMES);
    Timing skytile = Timing.measure(0, 3, () -> extract(folder));
    Timing sep = Timing.measure(0, 1, () -> peers.sep(links, theirs, CORES));
    Timing sextractor = Timing.of(peers.sextractor(links, CORES));
    Peers.compare(theirs, ours, 0.99, 0.03);
    rows(
        BULK_FRAMES + " frames, whole process, 2 cores",
        skytile,
        sep,
        sextractor,
        3.5,
        frames(BULK_FRAMES, CORES));
  }

  /** The two sides take turns, so that a change in the machine's load meets both. */
  private void start() throws Exception {
    List<Path> frame = distinct.subList(0, 1);
    double[][] seconds = new double[2][START_RUNS];
    for (int i = 0; i < START_RUNS; i++) {
      seconds[0][i] = Timing.seconds(() -> extract(frame.get(0)));
      seconds[1][i] = Timing.seconds(() -> peers.sep(frame, theirs, CORES, 1));
    }
    Peers.compare(theirs, ours, 0.99, 0.03);
    table.row(
        "one frame, whole process, 2 cores",
        Timing.of(seconds[0]),
        "SEP",
        Timing.of(seconds[1]),
        1 / 2.0);
  }

  private void extract(Path input) throws Exception {
    run(onCores(CORES), SKYTILE, "extract", input, "-o", ours, "--overwrite");
  }

  private Timing warmRuns(Path input, int warmUps) throws Exception {
    String output =
        run(
            onCores(1),
            java(LAUNCHER_OPTIONS),
            List.of("--add-modules=jdk.incubator.vector", WarmRuns.class.getName()),
            List.of(input, ours, warmUps));
    String[] words = output.substring(output.lastIndexOf("seconds ")).strip().split(" ");
    return new Timing(
        Double.parseDouble(words[1]), Double.parseDouble(words[2]), Double.parseDouble(words[3]));
  }

  private static List<String> java(String options) {
    String classPath =
        String.join(
            ":",
            ROOT.resolve("cli/target/skytile.jar").toString(),
            ROOT.resolve("cli/target/lib/*").toString(),
            ROOT.resolve("benchmarks/target/*").toString());
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        options,
        "-cp",
        classPath);
  }

  private void rows(
      String name, Timing skytile, Timing sep, Timing sextractor, double target, Load load) {
    table.row(name, skytile, "SEP", sep, target, load);
    table.row(name, skytile, "SExtractor", sextractor, target, load);
  }

  private Load frames(int count, int cores) throws IOException {
    return Load.ofBytes((double) count * frames.bytesEach(), cores);
  }

  private static Timing repeat(int runs, Callable<Double> seconds) throws Exception {
    double[] all = new double[runs];
    for (int i = 0; i < runs; i++) {
      all[i] = seconds.call();
    }
    return Timing.of(all);
  }
}
