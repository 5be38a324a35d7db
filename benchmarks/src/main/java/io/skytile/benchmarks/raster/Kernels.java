package io.skytile.benchmarks.raster;

import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.match.Patch;
import io.skytile.solvers.internal.match.Search;
import io.skytile.solvers.internal.ops.filter.Gaussian;
import io.skytile.solvers.internal.ops.filter.median.Median;
import io.skytile.solvers.internal.ops.filter.median.StoredPlane;
import io.skytile.solvers.internal.ops.kernel.WindowSize;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;

/** Warm kernels on one thread, from an image in memory to a result in memory, per megapixel. */
final class Kernels {
  private static final Window IMAGE = new Window(0, 0, 2048, 2048);
  private static final int PIXELS = (int) IMAGE.area();
  private static final double WARM_UP_SECONDS = 0.4;
  private static final int RUNS = 7;
  private static final String ANSWER = " roughness";
  private static final int CHECKED_ROWS = 32;
  private static final int TEMPLATE_CORNER = 100;

  private final Scratch scratch;
  private final Table table = new Table();
  private final Map<String, Timing> peers = new HashMap<>();
  private final Map<String, Double> answers = new HashMap<>();

  Kernels(Scratch scratch) {
    this.scratch = scratch;
  }

  void run() throws Exception {
    for (SampleType type : List.of(SampleType.UINT16, SampleType.FLOAT32)) {
      Path file =
          Scenes.write(scratch.resolve("scene.tif"), IMAGE.width(), IMAGE.height(), type, 1);
      for (String line : Commands.run(Commands.python("raster_kernels.py"), file).split("\n")) {
        String[] cells = line.split("\t");
        double[] numbers = Arrays.stream(cells).skip(1).mapToDouble(Double::parseDouble).toArray();
        if (cells[0].endsWith(ANSWER)) {
          answers.put(cells[0], numbers[0]);
        } else {
          peers.put(cells[0], Timing.of(numbers));
        }
      }
      byte[] stored = new byte[PIXELS * type.bytes()];
      Configuration conf = new Configuration(false);
      try (ImageFile open = ImageFiles.open(Locations.resolve(file.toString(), conf), conf)) {
        open.reader(open.images().get(0)).readStored(IMAGE, 0, 1, stored);
      }
      medians(Encoding.of(type), stored);
      gaussians(Encoding.of(type), stored);
      matches(Encoding.of(type), stored);
    }
  }

  private void medians(Encoding encoding, byte[] stored) throws Exception {
    StoredPlane in = new StoredPlane(stored, 0, IMAGE, IMAGE);
    byte[] filtered = new byte[stored.length];
    float[] values = new float[PIXELS];
    StoredPlane out = new StoredPlane(filtered, 0, IMAGE, IMAGE);
    for (int side : new int[] {3, 5, 7, 15}) {
      Median median = new Median(encoding, new WindowSize(side, side));
      String name = "median " + side + "x" + side;
      boolean small = side <= 5;
      boolean vipsWins = !small && peer(name, "libvips").median() < peer(name, "scipy").median();
      String rival = small ? "OpenCV" : vipsWins ? "libvips" : "scipy";
      row(name, encoding, rival, small ? 1 : 25, () -> median.filter(in, out));
      SampleDecoder.toFloats(filtered, 0, ByteOrder.LITTLE_ENDIAN, encoding, values, 0, PIXELS);
      check(name, values);
    }
  }

  /** Integers are converted within the time, as they are when a file is read. */
  private void gaussians(Encoding encoding, byte[] stored) throws Exception {
    Raster in = Raster.allocate(IMAGE, 1);
    Raster out = Raster.allocate(IMAGE, 1);
    Runnable convert =
        () ->
            SampleDecoder.toFloats(
                stored, 0, ByteOrder.LITTLE_ENDIAN, encoding, in.samples(), 0, PIXELS);
    convert.run();
    for (int sigma : new int[] {1, 2, 5}) {
      Gaussian gaussian = new Gaussian(sigma, Gaussian.fullSize(sigma));
      Timing.Work work =
          () -> {
            if (encoding.type().isInteger()) {
              convert.run();
            }
            gaussian.apply(List.of(in), out);
          };
      row("gaussian sigma " + sigma, encoding, "OpenCV", 1, work);
      check("gaussian sigma " + sigma, out.samples());
    }
  }

  /** Ours also converts the samples and picks the matches; OpenCV only scores. */
  private void matches(Encoding encoding, byte[] stored) throws Exception {
    Patch image = new Patch(IMAGE, 1, new double[PIXELS]);
    Runnable convert =
        () ->
            SampleDecoder.toDoubles(
                stored, 0, ByteOrder.LITTLE_ENDIAN, encoding, image.samples(), 0, PIXELS);
    convert.run();
    for (int side : new int[] {7, 32, 128}) {
      double[] cut = new double[side * side];
      Arrays.setAll(
          cut,
          i ->
              image
                  .samples()[
                  (TEMPLATE_CORNER + i / side) * IMAGE.width() + TEMPLATE_CORNER + i % side]);
      Patch template = new Patch(new Window(0, 0, side, side), 1, cut);
      double centre = TEMPLATE_CORNER + (side - 1) / 2.0;
      Timing.Work work =
          () -> {
            convert.run();
            List<Search.Match> found = Search.byCorrelation(template, 0.8).find(image, IMAGE);
            if (!found.contains(new Search.Match(centre, centre, 1))) {
              throw new IllegalStateException("The template's own place was not found");
            }
          };
      row("match " + side + "x" + side, encoding, "OpenCV", 1, work);
    }
  }

  private void row(String name, Encoding encoding, String peer, double target, Timing.Work work)
      throws Exception {
    double warm = 0;
    for (int runs = 0; runs < 2 || warm < WARM_UP_SECONDS; runs++) {
      double seconds = Timing.seconds(work);
      // The first run mostly waits for the compiler.
      warm += runs == 0 ? 0 : seconds;
    }
    String type = encoding.type().name().toLowerCase(Locale.ROOT);
    Timing ours = Timing.measure(0, RUNS, work).per(PIXELS / 1e6);
    table.row(
        name + ", " + type,
        ours,
        peer,
        peer(name, peer),
        target,
        Load.ofBytes(2e6 * encoding.type().bytes(), 1));
  }

  /** The sum of the steps between neighbours: unlike a mean, it tells one filter from another. */
  private void check(String name, float[] filtered) {
    double sum = 0;
    for (int i = 1; i < CHECKED_ROWS * IMAGE.width(); i++) {
      sum += Math.abs((double) filtered[i] - filtered[i - 1]);
    }
    Agreement.require(name + ANSWER, sum, Objects.requireNonNull(answers.get(name + ANSWER)), 1e-4);
  }

  private Timing peer(String name, String peer) {
    return Objects.requireNonNull(peers.get(name + " " + peer), name + " " + peer);
  }
}
