package io.skytile.benchmarks.pipe;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.benchmarks.harness.Agreement;
import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.SextractorSetup;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.TaskTimes;
import io.skytile.benchmarks.harness.Testbed;
import io.skytile.benchmarks.harness.Timing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Pipelines beside the peers in a row, beside their own commands, and beside recomputing. */
public final class Main {
  private static final String USAGE =
      "Usage: benchmarks/run pipe [night] [testbed] [coadd] [mosaic] [SIDE]";
  private static final int CORES = 2;
  private static final int RUNS = 3;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Table table = new Table();
  private final Scratch scratch;
  private final int side;

  private Main(Scratch scratch, int side) {
    this.scratch = scratch;
    this.side = side;
  }

  private Path night() throws Exception {
    Path night = scratch.resolve("night");
    if (!Files.exists(night)) {
      Commands.run(Commands.python("make_survey.py"), night, "--width", side, "--height", side);
    }
    return night;
  }

  public static void main(String[] args) throws Exception {
    List<String> words = List.of(args);
    if (words.isEmpty()
        || !words.stream().allMatch(word -> word.matches("night|testbed|coadd|mosaic|\\d+"))) {
      throw new IllegalArgumentException(USAGE);
    }
    String side = words.stream().filter(word -> word.matches("\\d+")).findAny().orElse("2048");
    try (Scratch scratch = Scratch.create()) {
      Main benchmark = new Main(scratch, Integer.parseInt(side));
      if (words.contains("night")) {
        benchmark.besidePeers();
      }
      Gathers gathers = new Gathers(scratch, benchmark.table, benchmark.side);
      if (words.contains("coadd")) {
        gathers.coadds(benchmark.night());
      }
      if (words.contains("mosaic")) {
        gathers.mosaic();
      }
      if (words.contains("testbed")) {
        try (Testbed testbed = Testbed.start(scratch, "128m")) {
          benchmark.besideCommands(testbed);
        }
      }
    }
  }

  private void besidePeers() throws Exception {
    Path night = night();
    Path ours = scratch.resolve("ours.csv");
    Path deep = scratch.resolve("ours.fits");
    List<Object> pipe =
        List.of(
            "pipe",
            "calibrate",
            night,
            "--cosmic-rays",
            "!",
            "coadd",
            "-o",
            deep,
            "!",
            "extract",
            "--weight",
            "{name}.weight.fits",
            "-o",
            ours,
            "--overwrite");
    Timing piped =
        Timing.measure(
            1, RUNS, () -> Commands.run(Commands.onCores(CORES), Commands.SKYTILE, pipe));
    Timing peers = Timing.measure(0, 1, this::peersInARow);
    Agreement.require(
        "The number of sources",
        Files.readAllLines(ours).size() - 1,
        Files.readAllLines(scratch.resolve("theirs.cat")).stream()
            .filter(row -> !row.startsWith("#"))
            .count(),
        0.1);
    table.row(
        "23 raw frames of " + side + "² to a catalogue",
        piped,
        "ccdproc, astroscrappy, SWarp and SExtractor",
        peers,
        6);
  }

  private void peersInARow() throws Exception {
    List<String> cores = Commands.onCores(CORES);
    Path clean = scratch.resolve("ccdproc");
    Path deep = scratch.resolve("theirs.fits");
    Path weights = scratch.resolve("theirs.weight.fits");
    Commands.run(cores, Commands.python("calibrate_ccdproc.py"), night(), "-o", clean, "--cosmics");
    try (Stream<Path> files = Files.list(clean)) {
      Commands.run(
          cores,
          List.of("SWarp", "-COMBINE_TYPE", "WEIGHTED", "-WRITE_XML", "N", "-NTHREADS", CORES),
          List.of(
              "-RESAMPLE_DIR",
              scratch.folder(),
              "-IMAGEOUT_NAME",
              deep,
              "-WEIGHTOUT_NAME",
              weights),
          files
              .filter(file -> file.toString().matches(".*/science_\\d+\\.fits"))
              .sorted()
              .toList());
    }
    Commands.run(
        cores,
        List.of("source-extractor", deep, "-c", SextractorSetup.write(scratch)),
        List.of("-WEIGHT_TYPE", "MAP_WEIGHT", "-WEIGHT_IMAGE", weights),
        List.of("-CATALOG_NAME", scratch.resolve("theirs.cat")));
  }

  private void besideCommands(Testbed testbed) throws Exception {
    Path night = night();
    Path masters = scratch.resolve("testbed-masters");
    Commands.run(Commands.SKYTILE, "calibrate", night, "--save-masters", masters);
    List<Path> frames;
    try (Stream<Path> files = Files.list(night)) {
      frames = files.filter(file -> file.getFileName().toString().startsWith("science")).toList();
    }
    testbed.hdfs("-mkdir", "/raw");
    Commands.run(testbed.command("hdfs"), "dfs", "-put", frames, "/raw");
    testbed.hdfs("-put", masters, "/masters");

    String calibrate = "calibrate /raw --masters /masters";
    Measured piped =
        onYarn(testbed, "pipe " + calibrate + " ! background --subtract ! extract -o /piped.csv");
    List<Measured> each =
        List.of(
            onYarn(testbed, calibrate + " -o /clean/"),
            onYarn(testbed, "background /clean --subtract -o /less/"),
            onYarn(testbed, "extract /less -o /each.csv"));
    if (!rows(testbed, "/piped.csv").equals(rows(testbed, "/each.csv"))) {
      throw new IllegalStateException("The pipeline gave other rows than its commands");
    }
    table.row(
        "calibrate ! background ! extract on the testbed, start-up aside",
        Timing.of(piped.seconds()),
        "its three commands",
        Timing.of(each.stream().mapToDouble(Measured::seconds).sum()),
        2);
    long raw = frames.stream().mapToLong(file -> file.toFile().length()).sum();
    System.out.printf(
        Locale.ROOT,
        "%nThe raw frames hold %,d bytes, and one set of masters %,d. The pipeline read %,d, calibrate"
            + " alone %,d, and the three commands %,d.%n",
        raw,
        FileUtils.sizeOfDirectory(masters.toFile()),
        piped.bytes(),
        each.get(0).bytes(),
        each.stream().mapToLong(Measured::bytes).sum());
  }

  private record Measured(double seconds, long bytes) {}

  private Measured onYarn(Testbed testbed, String line) throws Exception {
    Path report = scratch.resolve("report.json");
    Files.deleteIfExists(report);
    List<Object> words = new ArrayList<>(List.of(testbed.command("yarn"), "jar"));
    words.add(Commands.ROOT.resolve("cli/target/skytile.jar"));
    words.addAll(List.of(line.split(" ")));
    words.add("--report=" + report);
    double seconds = TaskTimes.of(scratch, words).work();
    return new Measured(seconds, JSON.readTree(report.toFile()).get("bytesRead").asLong());
  }

  /** Without the folders, since a pipeline's rows name the raw frames. */
  private static List<String> rows(Testbed testbed, String table) throws Exception {
    return testbed.hdfs("-cat", table).lines().map(row -> row.replaceAll("[^,]*/", "")).toList();
  }
}
