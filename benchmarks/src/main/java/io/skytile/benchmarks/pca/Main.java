package io.skytile.benchmarks.pca;

import io.skytile.benchmarks.harness.Commands;
import io.skytile.benchmarks.harness.Peak;
import io.skytile.benchmarks.harness.Scratch;
import io.skytile.benchmarks.harness.Table;
import io.skytile.benchmarks.harness.Timing;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * 187 bands to 100 components, file to file. Arguments: warm, mllib, process or large (default:
 * all), then the number of cores.
 */
public final class Main {
  private static final Pattern FIRST_EIGENVALUE =
      Pattern.compile("(?m)^(?:leading eigenvalues:| +1) +(\\S+)");

  private final Scratch scratch;
  private final int cores;
  private final Table table = new Table();

  private Main(Scratch scratch, int cores) {
    this.scratch = scratch;
    this.cores = cores;
  }

  public static void main(String[] arguments) throws Exception {
    int cores =
        arguments.length > 1
            ? Integer.parseInt(arguments[1])
            : Runtime.getRuntime().availableProcessors();
    for (String name :
        arguments.length > 0
            ? List.of(arguments[0])
            : List.of("warm", "mllib", "process", "large")) {
      try (Scratch scratch = Scratch.create()) {
        Main benchmark = new Main(scratch, cores);
        switch (name) {
          case "warm" -> benchmark.warm();
          case "mllib" -> benchmark.mllib();
          case "process" -> benchmark.process();
          case "large" -> benchmark.large();
          default ->
              throw new IllegalArgumentException(
                  "Choose warm, mllib, process or large, not " + name);
        }
      }
    }
  }

  private void warm() throws Exception {
    SyntheticCube cube = cube(1.09);
    Timing ours = inJvm("skytile", cube, 2, 3);
    Path out = scratch.resolve("peer.raw");
    List<String> peer = Commands.python("pca_numpy.py");
    String printed =
        Commands.run(
            Commands.onCores(cores),
            Commands.python("run_warm.py"),
            4,
            out,
            peer.get(1),
            cube.file(),
            "-o",
            out);
    table.row(title("1.09 GB, warm"), ours, "numpy", seconds(printed, 1), 1.3);

    double peak = cores * Peak.floatGflops();
    double mixedPeak = peak * cube.gigaflops() / (cube.gigaflops() + cube.gramGigaflops());
    System.out.printf(
        Locale.ROOT,
        "%n%.0f GFLOP/s, file to file; the peak for this mix is %.0f (%.0f in float, %.0f in double)%n%n",
        cube.gigaflops() / ours.median(),
        mixedPeak,
        peak,
        peak / 2);
  }

  /** A smaller cube, so that MLlib can keep its rows in memory. */
  private void mllib() throws Exception {
    SyntheticCube cube = cube(0.25);
    table.row(
        title("0.25 GB, warm"),
        inJvm("skytile", cube, 5, 5),
        "MLlib",
        inJvm("mllib", cube, 1, 2),
        5);
  }

  private void process() throws Exception {
    SyntheticCube cube = cube(4);
    Commands.run(Commands.SKYTILE, "--version");
    Path out = scratch.resolve("scores.img");
    double[][] seconds = new double[2][2];
    String[] printed = new String[2];
    for (int run = 0; run < seconds[0].length; run++) {
      seconds[0][run] = Timing.seconds(() -> printed[0] = skytile(List.of(), cube, out));
      Files.delete(out);
      Files.delete(scratch.resolve("scores.hdr"));
      seconds[1][run] =
          Timing.seconds(
              () ->
                  printed[1] =
                      Commands.run(
                          Commands.onCores(cores),
                          Commands.python("pca_numpy.py"),
                          cube.file(),
                          "-o",
                          out));
      Files.delete(out);
    }
    if (!(Math.abs(firstEigenvalue(printed[0]) / firstEigenvalue(printed[1]) - 1) < 1e-9)) {
      throw new IllegalStateException("The two sides disagree:\n" + printed[0] + printed[1]);
    }
    table.row(
        title("4 GB, whole process"), Timing.of(seconds[0]), "numpy", Timing.of(seconds[1]), 1);
  }

  private void large() throws Exception {
    SyntheticCube cube = cube(8);
    Commands.run(Commands.SKYTILE, "--version");
    Timing timing =
        Timing.measure(
            0,
            1,
            () ->
                skytile(
                    List.of("env", "SKYTILE_OPTS=-Xmx1g"), cube, scratch.resolve("scores.img")));
    System.out.println("| " + title("8 GB, 1 GB heap") + " | " + timing + " | | | | |");
  }

  private SyntheticCube cube(double gigabytes) throws Exception {
    return SyntheticCube.write(scratch.resolve("cube.img"), gigabytes);
  }

  private String skytile(List<String> environment, SyntheticCube cube, Path out) throws Exception {
    return Commands.run(
        Commands.onCores(cores),
        environment,
        Commands.SKYTILE,
        "pca",
        cube.file(),
        "-o",
        out,
        "--components",
        SyntheticCube.COMPONENTS);
  }

  /** MLlib calls the system's BLAS from each task, so that must not start threads of its own. */
  private Timing inJvm(String side, SyntheticCube cube, int warmUps, int runs) throws Exception {
    List<String> heap = List.of();
    String classPath = System.getProperty("java.class.path");
    if (side.equals("mllib")) {
      heap = List.of("-Xms4g", "-Xmx4g", "-Xmn1g");
      Path listed = Commands.ROOT.resolve("benchmarks/target/mllib.classpath");
      classPath += File.pathSeparator + Files.readString(listed).strip();
    }
    String printed =
        Commands.run(
            Commands.onCores(cores),
            "env",
            "OPENBLAS_NUM_THREADS=1",
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "@" + Commands.ROOT.resolve("conf/jvm.options"),
            heap,
            "--add-modules=jdk.incubator.vector",
            "-cp",
            classPath,
            WarmRuns.class.getName(),
            side,
            warmUps + runs,
            cube.file(),
            scratch.resolve("scores"));
    return seconds(printed, warmUps);
  }

  private String title(String name) {
    return name + ", " + cores + (cores == 1 ? " core" : " cores");
  }

  private static Timing seconds(String printed, int warmUps) {
    return Timing.of(
        printed
            .lines()
            .filter(line -> line.startsWith("seconds "))
            .skip(warmUps)
            .mapToDouble(line -> Double.parseDouble(line.substring("seconds ".length())))
            .toArray());
  }

  private static double firstEigenvalue(String printed) {
    Matcher match = FIRST_EIGENVALUE.matcher(printed);
    return match.find() ? Double.parseDouble(match.group(1)) : Double.NaN;
  }
}
