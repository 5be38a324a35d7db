package io.skytile.cli.released;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.skytile.cli.testing.Run;
import io.skytile.cli.testing.SampleFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each command of runs.txt prints, writes and records for --resume what the release did. What the
 * commands give now goes to cli/target/released, to compare, or to copy after a correction.
 */
@EnabledOnOs(OS.LINUX)
class PinnedRunsTest {
  /** Outputs name their inputs, and by this link a folder has the same name in any checkout. */
  private static final Path FOLDER = Path.of("/proc/self/cwd/target/pinned");

  private static final Path INPUTS = FOLDER.resolve("in");
  private static final Path OUTPUTS = FOLDER.resolve("out");
  private static final FileTime WRITTEN = FileTime.fromMillis(1_700_000_000_000L);

  /** Float sums in another order, through a few iterations. */
  private static final double ROUNDING_PERCENT = 0.05;

  private static final Map<String, List<String>> CURRENT = new HashMap<>();

  private static final String DERIVED =
      """
      ingest ~/may.tif ~/june.tif -o ~/set
      calc a>400 ~/scene.fits -o ~/flags.fits --type uint8
      pca ~/scene.img --components 3 --model ~/pca.json
      stamps ~/frame.fits --catalog ~/sources.csv -o ~/stamps.fits --size 15 --subtract-sky
      stamps ~/frame.fits --catalog ~/sources.csv -o ~/psf.fits --size 15 --subtract-sky --stack
      scdl train --high ~/photos -o ~/model.fits --atoms 8 --iterations 2 --threads 2
      """;

  @BeforeAll
  static void writeInputs() throws IOException {
    FileUtils.deleteDirectory(FOLDER.toFile());
    Files.createDirectories(INPUTS);
    SampleFiles.make(INPUTS, "frame.fits", "scene.fits", "frames/", "sources.csv", "default.sex");
    SampleFiles.make(INPUTS, "may.tif", "june.tif", "dates/", "star.fits", "scene.img");
    SampleFiles.make(INPUTS, "other.img", "photos/", "small.fits", "known.fits");
    SampleFiles.make(INPUTS, "low.npy", "high.npy");
    Files.writeString(INPUTS.resolve("bad.fits"), "no image");
    backdateInputs();
    DERIVED.lines().forEach(line -> Run.in(INPUTS, line).ends(0));
    backdateInputs();
  }

  @AfterAll
  static void keepCurrent() throws IOException {
    for (Map.Entry<String, List<String>> file : CURRENT.entrySet()) {
      Baseline.keep(file.getKey(), file.getValue());
    }
    FileUtils.deleteDirectory(FOLDER.toFile());
  }

  static Stream<PinnedRun> sparkRuns() throws IOException {
    return PinnedRun.all().stream().filter(PinnedRun::alsoOnSpark).map(PinnedRun::onSpark);
  }

  @ParameterizedTest
  @MethodSource("io.skytile.cli.released.PinnedRun#all")
  void onTheDefaultEngine(PinnedRun run) throws IOException {
    check(run);
  }

  @ParameterizedTest
  @MethodSource("sparkRuns")
  void onSpark(PinnedRun run) throws IOException {
    check(run);
  }

  private static void check(PinnedRun run) throws IOException {
    Map<String, List<String>> facts = facts(run);
    facts.forEach(
        (file, lines) -> {
          List<String> kept = CURRENT.computeIfAbsent(file, name -> new ArrayList<>());
          kept.add(run.line());
          lines.forEach(line -> kept.add("  " + line));
        });
    assertReleased(run, facts);
  }

  private static Map<String, List<String>> facts(PinnedRun run) throws IOException {
    FileUtils.deleteDirectory(OUTPUTS.toFile());
    Run done = run.run(INPUTS, Files.createDirectories(OUTPUTS));
    List<String> outputs = new ArrayList<>(List.of("exit " + done.exit()));
    Stream.concat(done.messages().stream(), done.out().lines())
        .filter(line -> !line.contains("scalar"))
        .map(line -> line.replace(INPUTS.toString(), "~").replace(OUTPUTS.toString(), "%"))
        .forEach(line -> outputs.add("> " + line.replaceAll("\\d+(\\.\\d+)? m?s\\b", "TIME")));
    outputs.addAll(OutputFacts.outputs(OUTPUTS, run));
    return Map.of("outputs.txt", outputs, "ledgers.txt", OutputFacts.ledgers(OUTPUTS));
  }

  private static void assertReleased(PinnedRun run, Map<String, List<String>> facts)
      throws IOException {
    String outputs = String.join("\n", facts.get("outputs.txt"));
    String released = String.join("\n", released("outputs.txt", run));
    if (run.isApproximate()) {
      assertThat(Numbers.without(outputs)).isEqualTo(Numbers.without(released));
      double[] now = Numbers.in(outputs);
      double[] then = Numbers.in(released);
      for (int i = 0; i < now.length; i++) {
        assertThat(now[i]).as(outputs).isCloseTo(then[i], withinPercentage(ROUNDING_PERCENT));
      }
    } else {
      assertThat(outputs).isEqualTo(released);
    }
    assertThat(facts.get("ledgers.txt")).isEqualTo(released("ledgers.txt", run));
  }

  /** The indented lines below the command. */
  private static List<String> released(String file, PinnedRun run) throws IOException {
    List<String> lines = Files.readAllLines(Baseline.RELEASED.resolve(file));
    assertThat(lines.contains(run.line())).as("%s holds this run", file).isTrue();
    return lines.stream()
        .skip(lines.indexOf(run.line()) + 1)
        .takeWhile(line -> line.startsWith("  "))
        .map(line -> line.substring(2))
        .toList();
  }

  private static void backdateInputs() throws IOException {
    for (Path file : OutputFacts.files(INPUTS)) {
      Files.setLastModifiedTime(file, WRITTEN);
    }
  }
}
