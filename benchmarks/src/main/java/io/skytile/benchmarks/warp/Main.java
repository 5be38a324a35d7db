package io.skytile.benchmarks.warp;

import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.benchmarks.raster.Scenes;
import io.skytile.cli.Cli;
import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Co-addition and reprojection beside their peers: whole processes on two cores, and warm runs. */
public final class Main {
  private static final String USAGE = "Usage: benchmarks/run warp [coadd] [map] [small]";
  private static final int CORES = 2;
  private static final int RUNS = 3;
  private static final int FRAMES = 16;

  private Main() {}

  public static void main(String[] args) throws Exception {
    List<String> words = List.of(args);
    if (!List.of("coadd", "map", "small").containsAll(words)) {
      throw new IllegalArgumentException(USAGE);
    }
    boolean small = words.contains("small");
    boolean both = !words.contains("coadd") && !words.contains("map");
    Table table = new Table();
    try (Scratch scratch = Scratch.create()) {
      if (both || words.contains("coadd")) {
        coadd(table, scratch, small ? 200 : 2048);
      }
      if (both || words.contains("map")) {
        map(table, scratch, small ? 400 : 10_980);
      }
    }
  }

  private static void coadd(Table table, Scratch scratch, int side) throws Exception {
    Path night = scratch.resolve("night");
    Commands.run(
        Commands.python("make_survey.py"),
        night,
        "--calibrated",
        "--frames",
        FRAMES,
        "--width",
        side,
        "--height",
        side);
    List<Path> frames;
    try (Stream<Path> files = Files.list(night)) {
      frames = files.filter(file -> file.toString().endsWith(".fits")).sorted().toList();
    }
    Path ours = scratch.resolve("ours.fits");
    Path theirs = scratch.resolve("theirs.fits");
    List<Object> peer =
        new ArrayList<>(List.of("SWarp", "-COMBINE_TYPE", "WEIGHTED", "-WRITE_XML", "N"));
    peer.addAll(
        List.of("-NTHREADS", CORES, "-RESAMPLE_DIR", scratch.folder(), "-IMAGEOUT_NAME", theirs));
    peer.addAll(List.of("-WEIGHTOUT_NAME", scratch.resolve("theirs.weight.fits")));
    peer.addAll(frames);
    List<Object> coadd = new ArrayList<>(List.of("coadd", "-o", ours));
    coadd.addAll(frames);
    race(table, "coadd, " + FRAMES + " frames of " + side + "²", coadd, peer, 4);
    requireAlike(ours, theirs);
  }

  private static void map(Table table, Scratch scratch, int side) throws Exception {
    Path bare = Scenes.write(scratch.resolve("bare.tif"), side, side, SampleType.UINT16, 1);
    Path scene = scratch.resolve("scene.tif");
    List<Integer> corners = List.of(600_000, 5_300_000, 600_000 + 10 * side, 5_300_000 - 10 * side);
    Commands.run(
        "gdal_translate", "-a_srs", "EPSG:32633", "-a_nodata", 0, "-a_ullr", corners, bare, scene);
    Path ours = scratch.resolve("ours.tif");
    Path theirs = scratch.resolve("theirs.tif");
    List<Object> peer =
        new ArrayList<>(List.of("gdalwarp", "-overwrite", "-multi", "-wo", "NUM_THREADS=" + CORES));
    peer.addAll(List.of("-r", "cubic", "-t_srs", "EPSG:3035", scene, theirs));
    List<Object> warp =
        List.of(
            "warp", scene, "-o", ours, "--crs=EPSG:3035", "--resampling=cubic", "--compress=none");
    race(table, "warp, cubic, " + side + "² uint16", warp, peer, 2);
    requireAlike(ours, theirs);
  }

  private static void race(
      Table table, String name, List<Object> command, List<Object> peer, double target)
      throws Exception {
    List<String> words =
        Stream.concat(command.stream(), Stream.of("--overwrite", "-q", "--threads=" + CORES))
            .map(String::valueOf)
            .toList();
    Timing theirs = Timing.measure(0, 1, () -> Commands.run(Commands.onCores(CORES), peer));
    Timing cold =
        Timing.measure(
            1, RUNS, () -> Commands.run(Commands.onCores(CORES), Commands.SKYTILE, words));
    table.row(name + ", whole process", cold, peer.get(0).toString(), theirs, target);
    table.row(
        name + ", warm",
        Timing.measure(2, RUNS, () -> runHere(words)),
        peer.get(0).toString(),
        theirs,
        Double.NaN);
  }

  private static void runHere(List<String> words) {
    if (Cli.run(Session.ofProcess(words, new LocalDriver())) != 0) {
      throw new IllegalStateException(words + " failed");
    }
  }

  /** The peers interpolate their mappings, so the middles are compared by their mean size. */
  private static void requireAlike(Path ours, Path theirs) throws IOException {
    Agreement.require("The middle's mean size", meanSize(ours), meanSize(theirs), 1e-2);
  }

  private static double meanSize(Path path) throws IOException {
    try (ImageFile file =
        ImageFiles.open(new org.apache.hadoop.fs.Path(path.toUri()), new Configuration())) {
      ImageInfo image = file.images().get(0);
      Window middle = new Window(image.width() / 2 - 50, image.height() / 2 - 50, 100, 100);
      float[] values = file.reader(image).read(middle).samples();
      return IntStream.range(0, values.length)
          .mapToDouble(i -> Math.abs(values[i]))
          .average()
          .orElseThrow();
    }
  }
}
