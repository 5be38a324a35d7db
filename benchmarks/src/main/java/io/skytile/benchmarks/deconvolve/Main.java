package io.skytile.benchmarks.deconvolve;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Load;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Seconds an iteration of deconvolve: beside numpy, as the work grows, and by partition layout. */
public final class Main {
  private static final String USAGE =
      """
      Usage: benchmarks/run deconvolve PART
        peer                                  both priors beside numpy, on 10,000 stamps
        flat PRIOR STAMPS                     over 300 iterations
        linear PRIOR STAMPS...                by the number of stamps
        partitions PRIOR memory|disk PER_CORE... time and memory, on 10,000 stamps""";
  private static final int STAMPS = 10_000;
  private static final int PIXELS = 41 * 41;
  private static final int FLAT_ITERATIONS = 300;
  private static final int FLAT_WINDOW = 50;
  private static final int PEER_ITERATIONS = 3;
  private static final int ALL_CORES = Runtime.getRuntime().availableProcessors();
  private static final ObjectMapper JSON = new ObjectMapper();

  /** One process: the seconds and cost of each iteration, and its peak resident memory. */
  private record Run(double[] seconds, double[] costs, long peakMegabytes) {
    /** Leaves out the first third, in which the JIT compiles. */
    Timing warm() {
      return between(seconds.length / 3, seconds.length);
    }

    Timing between(int from, int to) {
      return Timing.of(Arrays.copyOfRange(seconds, from, to));
    }
  }

  private final Scratch scratch;
  private final String prior;
  private final int iterations;

  private Main(Scratch scratch, String prior) {
    this.scratch = scratch;
    this.prior = prior;
    this.iterations = prior.equals("sparse") ? 36 : 6;
  }

  public static void main(String[] args) throws Exception {
    if (List.of(args).equals(List.of("peer"))) {
      try (Scratch scratch = Scratch.create()) {
        Galaxies galaxies = Galaxies.write(STAMPS, scratch.folder());
        Table table = new Table();
        new Main(scratch, "sparse").peer(galaxies, table);
        new Main(scratch, "low-rank").peer(galaxies, table);
      }
      return;
    }
    if (args.length < 3) {
      System.err.println(USAGE);
      System.exit(2);
    }
    List<String> rest = List.of(args).subList(3, args.length);
    try (Scratch scratch = Scratch.create()) {
      Main benchmark = new Main(scratch, args[1]);
      switch (args[0]) {
        case "flat" -> benchmark.flat(Integer.parseInt(args[2]));
        case "linear" -> benchmark.linear(List.of(args).subList(2, args.length));
        case "partitions" -> benchmark.partitions(args[2], rest);
        default -> throw new IllegalArgumentException(USAGE);
      }
    }
  }

  private void peer(Galaxies galaxies, Table table) throws Exception {
    Run ours = skytile(galaxies, iterations, List.of());
    // The peer's clock includes its set-up, which the difference of two runs removes.
    JsonNode longer = numpy(galaxies, 1 + PEER_ITERATIONS);
    double seconds = totalSeconds(longer) - totalSeconds(numpy(galaxies, 1));
    Agreement.require(
        "The cost", ours.costs()[PEER_ITERATIONS], longer.get("cost").asDouble(), 1e-4);
    boolean sparse = prior.equals("sparse");
    // Sparse reads and writes a primal and three dual planes; low rank sums two half Gram matrices.
    Load load =
        sparse
            ? Load.ofBytes(8.0 * Float.BYTES * STAMPS * PIXELS, ALL_CORES)
            : Load.ofFlops(4.0 * STAMPS * PIXELS * PIXELS, ALL_CORES);
    table.row(
        prior + ", " + ALL_CORES + " cores",
        ours.warm(),
        "numpy, float32",
        Timing.of(seconds / PEER_ITERATIONS),
        sparse ? 5 : 1.5,
        load);
  }

  private static double totalSeconds(JsonNode report) {
    return report.get("iterations").asInt() * report.get("secondsPerIteration").asDouble();
  }

  private void flat(int stamps) throws Exception {
    Run run = skytile(Galaxies.write(stamps, scratch.folder()), FLAT_ITERATIONS, List.of());
    System.out.println("| iterations | an iteration |\n|---|--:|");
    for (int from = 0; from < FLAT_ITERATIONS; from += FLAT_WINDOW) {
      int to = from + FLAT_WINDOW;
      System.out.println("| " + (from + 1) + "-" + to + " | " + run.between(from, to) + " |");
    }
    System.out.println("Peak memory: " + run.peakMegabytes() + " MB");
  }

  private void linear(List<String> counts) throws Exception {
    System.out.println("| stamps | an iteration | microseconds a stamp |\n|--:|--:|--:|");
    for (String count : counts) {
      Galaxies galaxies = Galaxies.write(Integer.parseInt(count), scratch.folder());
      Timing timing = skytile(galaxies, iterations, List.of()).warm();
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %.1f |%n",
          count,
          timing,
          1e6 * timing.median() / galaxies.count());
    }
  }

  private void partitions(String persist, List<String> perCore) throws Exception {
    Galaxies galaxies = Galaxies.write(STAMPS, scratch.folder());
    System.out.println(
        "| persist | partitions a core | an iteration | peak MB |\n|---|--:|--:|--:|");
    for (String each : perCore) {
      List<Object> layout =
          List.of("--persist", persist, "--partitions", ALL_CORES * Integer.parseInt(each));
      Run run = skytile(galaxies, iterations * 2 / 3, layout);
      System.out.printf(
          Locale.ROOT, "| %s | %s | %s | %d |%n", persist, each, run.warm(), run.peakMegabytes());
    }
  }

  private Run skytile(Galaxies galaxies, int count, List<Object> options)
      throws IOException, InterruptedException {
    Path report = scratch.resolve("report.json");
    Path peak = scratch.resolve("peak.txt");
    Commands.run(
        List.of("/usr/bin/time", "-f", "%M", "-o", peak),
        List.of(Commands.SKYTILE, "deconvolve", "--overwrite", "--report", report),
        method(galaxies, count),
        options);
    JsonNode figures = JSON.readTree(report.toFile());
    return new Run(
        JSON.convertValue(figures.get("iterationSeconds"), double[].class),
        JSON.convertValue(figures.get("costs"), double[].class),
        Long.parseLong(Files.readString(peak).strip()) >> 10);
  }

  private JsonNode numpy(Galaxies galaxies, int count) throws IOException, InterruptedException {
    return JSON.readTree(
        Commands.run(
            Commands.python("deconvolve_numpy.py"), method(galaxies, count), "--dtype=float32"));
  }

  /** One round that never stops early. With the noise given, neither side spends time on it. */
  private List<Object> method(Galaxies galaxies, int count) {
    return List.of(
        galaxies.stamps(),
        "--psf=" + galaxies.psfs(),
        "--output=" + scratch.resolve("out.fits"),
        "--prior=" + prior,
        "--iterations=" + count,
        "--noise=3e-4",
        "--reweights=0",
        "--tolerance=0");
  }
}
