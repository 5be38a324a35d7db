package io.skytile.benchmarks.raster;

import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Confined;
import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.image.SampleType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Whole processes on local files, from the page cache, on all cores. */
final class Processes {
  private static final int RUNS = 3;
  private static final int FRAME_SIDE = 1024;

  private Processes() {}

  static void besideVips(Scratch scratch) throws Exception {
    Path in = Scenes.write(scratch.resolve("in.tif"), 16_384, 8192, SampleType.UINT16, 1);
    Path ours = scratch.resolve("ours.tif");
    Path theirs = scratch.resolve("theirs.tif");
    List<Object> filter =
        List.of(
            Commands.SKYTILE, "filter", "median", in, "-o", ours, "--size=7", "--compress=none");
    double[] seconds = new double[RUNS];
    for (int run = -1; run < RUNS; run++) {
      Files.deleteIfExists(ours);
      seconds[Math.max(run, 0)] = Timing.seconds(() -> Commands.run(filter));
    }
    Timing vips = Timing.measure(0, 1, () -> Commands.run("vips", "rank", in, theirs, 7, 7, 24));
    Commands.run(Commands.python("raster_kernels.py"), ours, theirs);
    new Table()
        .row(
            "median 7x7, 16384x8192 uint16",
            Timing.of(seconds),
            "vips rank",
            vips,
            8,
            Load.ofBytes(2.0 * Files.size(in), Runtime.getRuntime().availableProcessors()));
  }

  /** Needs 6.4 GB of disk. */
  static void largeImages(Scratch scratch) throws Exception {
    System.out.println(
        "| image | seconds | CPU seconds | CPU ns a pixel | peak resident MB |\n|---|--:|--:|--:|--:|");
    for (int side : new int[] {10_000, 20_000, 40_000}) {
      Path in = Scenes.write(scratch.resolve("in.tif"), side, side, SampleType.UINT16, 1);
      Path out = scratch.resolve("out.tif");
      List<Object> filter =
          List.of("filter", "median", in, "-o", out, "--size=7", "--compress=none");
      row(scratch, side + "x" + side, (double) side * side, filter);
      Files.delete(in);
      Files.delete(out);
    }
  }

  static void manyFrames(Scratch scratch) throws Exception {
    System.out.println(
        "| frames | seconds | CPU seconds | CPU ns a sample | peak resident MB |\n|---|--:|--:|--:|--:|");
    Path frames = Files.createDirectory(scratch.resolve("frames"));
    int made = 0;
    for (int count : new int[] {75, 150, 300, 600}) {
      for (; made < count; made++) {
        Scenes.write(
            frames.resolve(made + ".fits"), FRAME_SIDE, FRAME_SIDE, SampleType.UINT16, made);
      }
      List<Object> stack =
          List.of("stack", "median", frames, "-o", scratch.resolve(count + ".fits"));
      row(scratch, Integer.toString(count), (double) count * FRAME_SIDE * FRAME_SIDE, stack);
    }
  }

  private static void row(Scratch scratch, String name, double samples, List<Object> words)
      throws Exception {
    Confined run = Confined.run(scratch, words);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.1f | %d |%n",
        name,
        run.seconds(),
        run.cpuSeconds(),
        run.cpuSeconds() / samples * 1e9,
        run.peakMegabytes());
  }
}
