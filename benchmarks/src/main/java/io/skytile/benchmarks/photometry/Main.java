package io.skytile.benchmarks.photometry;

import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Frames;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.table.TableReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/**
 * Forced photometry of many positions on many frames, as whole processes, beside astropy and SEP.
 */
public final class Main {
  private static final int DISTINCT_FRAMES = 10;
  private static final int RADIUS = 5;
  private static final int CORES = 2;
  private static final int RUNS = 3;
  private static final double TARGET = 2;
  private static final List<String> COMPARED = List.of("ID", "MJD", "X_IMAGE", "FLUX_APER");
  private static final Configuration CONF = new Configuration();

  private Main() {}

  /** Takes the number of frames, of positions and of pixels on a frame's side, or none of them. */
  public static void main(String[] args) throws Exception {
    if (args.length != 0 && args.length != 3) {
      System.err.println("Usage: benchmarks/run photometry [FRAMES POSITIONS SIDE]");
      System.exit(2);
    }
    int count = args.length == 0 ? 100 : Integer.parseInt(args[0]);
    int positions = args.length == 0 ? 10_000 : Integer.parseInt(args[1]);
    int side = args.length == 0 ? 2048 : Integer.parseInt(args[2]);
    try (Scratch scratch = Scratch.create()) {
      List<Path> frames =
          night(scratch.resolve("night"), side)
              .links(Files.createDirectory(scratch.resolve("frames")), count);
      Path catalogue = Files.write(scratch.resolve("at.csv"), positions(frames.get(0), positions));
      Path ours = scratch.resolve("ours.fits");
      Path theirs = scratch.resolve("theirs.fits");
      List<Object> skytile =
          List.of(Commands.SKYTILE, "photometry", "--overwrite", "--at", catalogue, "-o", ours);
      List<String> script = Commands.python("photometry_sep.py");
      Timing ourTime =
          Timing.measure(
              1,
              RUNS,
              () ->
                  Commands.run(
                      Commands.onCores(CORES), skytile, "--aperture-radius", RADIUS, frames));
      Timing theirTime =
          Timing.measure(
              0,
              1,
              () ->
                  Commands.run(Commands.onCores(CORES), script, catalogue, theirs, RADIUS, frames));
      compare(ours, theirs);
      String name = String.format(Locale.ROOT, "%,d positions on %d frames", positions, count);
      new Table().row(name, ourTime, "astropy and SEP", theirTime, TARGET);
    }
  }

  private static Frames night(Path folder, int side) throws Exception {
    Commands.run(
        Commands.python("make_survey.py"),
        List.of(folder, "--calibrated", "--frames", DISTINCT_FRAMES),
        List.of("--width", side, "--height", side));
    return new Frames(
        IntStream.range(0, DISTINCT_FRAMES)
            .mapToObj(i -> folder.resolve(String.format(Locale.ROOT, "science_%02d.fits", i)))
            .toList());
  }

  /** Spread over the part of a frame that all the dithered others cover too. */
  private static List<String> positions(Path frame, int count) throws IOException {
    List<String> lines = new ArrayList<>(List.of("ra,dec"));
    try (ImageFile file = ImageFiles.open(hadoop(frame), CONF)) {
      ImageInfo image = file.images().get(0);
      WorldMapping sky = WorldMapping.required(image);
      Random random = new Random(1);
      for (int i = 0; i < count; i++) {
        double[] place =
            sky.toWorld(
                image.width() * random.nextDouble(0.1, 0.9),
                image.height() * random.nextDouble(0.1, 0.9));
        lines.add(place[0] + "," + place[1]);
      }
    }
    return lines;
  }

  private static void compare(Path ours, Path theirs) throws IOException {
    try (TableReader left = TableReader.open(hadoop(ours), CONF, COMPARED);
        TableReader right = TableReader.open(hadoop(theirs), CONF, COMPARED)) {
      for (boolean more = left.next(); right.next() || more; more = left.next()) {
        if (!more) {
          throw new IllegalStateException("The peer's table has more rows");
        }
        for (String column : COMPARED) {
          Agreement.require(
              column,
              left.number(left.columns().indexOf(column)),
              right.number(right.columns().indexOf(column)),
              1e-5);
        }
      }
    }
  }

  private static org.apache.hadoop.fs.Path hadoop(Path file) {
    return new org.apache.hadoop.fs.Path(file.toUri());
  }
}
