package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs over good and broken files that are killed ten times and resumed. */
@Tag("long")
class KilledRunsIT {
  private static final int FRAMES = 240;
  private static final String LEDGER = "/out/.c.csv.ledger";

  @TempDir Path folder;
  private final Random random = new Random(9);

  private interface Store {
    void put(String name, byte[] bytes) throws IOException;
  }

  private static void fill(Store store, int frames) throws IOException {
    List<byte[]> skies = IntStream.range(0, 7).mapToObj(Survey::frame).toList();
    for (int i = 0; i < frames; i++) {
      byte[] sky = skies.get(i % skies.size());
      store.put("f%03d.fits".formatted(i), i % 37 == 5 ? Arrays.copyOf(sky, 100 * i) : sky);
    }
  }

  @ParameterizedTest
  @CsvSource({"extract, c.fits", "background, maps/"})
  void embedded(String command, String name) throws Exception {
    Path sky = Files.createDirectory(folder.resolve("sky"));
    fill((file, bytes) -> Files.write(sky.resolve(file), bytes), FRAMES);
    Path output = folder.resolve(name);
    Path ledger = folder.resolve("." + output.getFileName() + ".ledger");
    Path report = folder.resolve("report.json");
    List<Object> line =
        List.of(command, sky, "-o", folder + "/" + name, "--threads=1", "--report", report);
    Testbed.skytile(line).endWith(3);
    Map<Path, String> clean = checksums(output);
    PathUtils.delete(output);
    PathUtils.delete(ledger);
    Files.delete(report);

    for (int kill = 0; kill < 10; kill++) {
      long before = journalBytes(ledger);
      Command run = Testbed.skytile(line, kill == 0 ? List.of() : List.of("--resume"));
      if (kill % 5 == 4) {
        Thread.sleep(random.nextInt(3000));
      } else {
        while (run.process().isAlive() && journalBytes(ledger) < before + 500) {
          Thread.sleep(10);
        }
        Thread.sleep(random.nextInt(100));
      }
      assertThat(run.process().destroyForcibly()).as("still running at kill %d", kill).isTrue();
      assertThat(run.exitCode()).as("kill %d", kill).isEqualTo(128 + 9);
    }
    Testbed.skytile(line, "--resume").endWith(3);

    assertThat(Survey.report(report).get("resumedInputs").asInt()).isGreaterThan(20);
    assertThat(checksums(output)).isEqualTo(clean);
    assertThat(checksums(ledger)).hasSize(1);
  }

  @Test
  void pipelinesOnOneMachine() throws Exception {
    new KilledPipelines(folder).checkOnOneMachine();
  }

  @Test
  void onTheTestbed() throws Exception {
    try (Testbed testbed =
        Testbed.start(folder.resolve("testbed"), "-Dyarn.resourcemanager.am.max-attempts=9")) {
      fill(
          (file, bytes) -> testbed.put("/sky/" + file, bytes, Survey.NODES.get(random.nextInt(3))),
          FRAMES);
      testbed.embedded("extract", "/sky", "-o", "/clean.csv").endWith(3);
      List<String> line = List.of("extract", "/sky", "-o", "/out/c.csv");
      Path report = folder.resolve("report.json");
      List<Object> small =
          new ArrayList<>(List.of("--max-executors=1", "--executor-cores=1", "--report", report));
      small.addAll(Survey.QUICK);
      small.addAll(List.of("--locality-wait=0s", "-Dskytile.yarn.master-attempts=9"));

      for (int kill = 0; kill < 4; kill++) {
        Command run = testbed.embedded(line, "--resume", "--threads=1");
        awaitProgress(testbed, run.process(), 100);
        run.process().destroyForcibly();
        assertThat(run.exitCode()).isEqualTo(128 + 9);
      }

      Command first = testbed.yarnJar(line, small, "--resume");
      String application = first.applicationId();
      awaitProgress(testbed, first.process(), 500);
      killMaster(testbed, application);
      first.process().destroyForcibly();
      awaitProgress(testbed, testbed.daemons(), 0);
      List<Container> paused = new ArrayList<>();
      for (Container executor : Container.of(testbed, application)) {
        if (!executor.isMaster()) {
          paused.add(executor.pause());
        }
      }
      assertThat(testbed.embedded(line, "--resume").endWith(1).err())
          .contains("another run (" + application + ") is writing it");
      killMaster(testbed, application);
      paused.forEach(Container::kill);
      testbed.yarnJar("kill", application).succeed();

      // Without --resume: a restarted master needs none.
      testbed
          .hdfs()
          .rename(new org.apache.hadoop.fs.Path("/out"), new org.apache.hadoop.fs.Path("/first"));
      Command second = testbed.yarnJar(line, small);
      for (int kill = 0; kill < 3; kill++) {
        awaitProgress(testbed, second.process(), 500);
        killMaster(testbed, second.applicationId());
      }
      second.endWith(3);
      JsonNode figures = Survey.report(report);
      assertThat(figures.get("attempts").asInt()).isEqualTo(4);
      assertThat(figures.get("resumedInputs").asInt()).isPositive();
      assertThat(testbed.yarnJar(line, small, "--resume").endWith(3).out())
          .contains("Nothing to do");
      assertThat(
              testbed
                  .embedded("extract", "/sky", "-o", "/first/c.csv", "--resume")
                  .endWith(3)
                  .out())
          .contains("done earlier");

      for (String output : List.of("/first", "/out")) {
        assertThat(testbed.read(output + "/c.csv"))
            .hasSizeGreaterThan(100_000)
            .isEqualTo(testbed.read("/clean.csv"));
        assertThat(testbed.list(output + "/.c.csv.ledger")).hasSize(1);
      }
    }
  }

  private static void killMaster(Testbed testbed, String application) throws Exception {
    Container master =
        Container.of(testbed, application).stream()
            .filter(Container::isMaster)
            .findAny()
            .orElseThrow();
    master.kill();
    Command.await(
        "the master's end",
        () -> Optional.of(master).filter(m -> m.process().info().command().isEmpty()));
  }

  /** Until a new journal has recorded an input, and a random while longer. */
  private void awaitProgress(Testbed testbed, ProcessHandle writer, int mostMillis)
      throws Exception {
    List<String> earlier = testbed.list(LEDGER);
    Command.await(
        "a finished input",
        () -> {
          assertThat(writer.isAlive()).isTrue();
          for (String name : testbed.list(LEDGER)) {
            if (name.endsWith(".jsonl") && !earlier.contains(name)) {
              String journal =
                  new String(testbed.read(LEDGER + "/" + name), StandardCharsets.UTF_8);
              return Optional.of(journal).filter(text -> text.contains("frames"));
            }
          }
          return Optional.empty();
        });
    Thread.sleep(random.nextInt(mostMillis + 1));
  }

  private static long journalBytes(Path ledger) {
    File[] journals = ledger.toFile().listFiles((parent, name) -> name.endsWith(".jsonl"));
    return journals == null ? 0 : Arrays.stream(journals).mapToLong(File::length).sum();
  }

  private static Map<Path, String> checksums(Path top) throws IOException {
    Map<Path, String> checksums = new TreeMap<>();
    try (Stream<Path> files = Files.walk(top)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        checksums.put(file, DigestUtils.md5Hex(Files.readAllBytes(file)));
      }
    }
    return checksums;
  }
}
