package io.skytile.cli.sky;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skytile.cli.sky.FailingDisk.Fault;
import io.skytile.cli.testing.Run;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each run ends as soon as it is idle; WatchIT has the signals and the cluster. */
class WatchTest {
  private static final String QUICK = " --poll 30ms --stop-when-idle 0";
  private static final String WATCH = "watch ~/in -o ~/out" + QUICK;

  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void makeFolder() throws IOException {
    archive = new Archive(folder);
    Files.createDirectory(folder.resolve("in"));
  }

  @AfterEach
  void mend() {
    FailingDisk.mend();
  }

  private List<Path> parts(String output) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(output))) {
      return files.filter(file -> !file.getFileName().toString().startsWith(".")).sorted().toList();
    }
  }

  private static List<String> rows(List<Path> catalogues) throws IOException {
    List<String> rows = new ArrayList<>();
    for (Path catalogue : catalogues) {
      Outputs.rows(catalogue).forEach(row -> rows.add(row.toMap().toString()));
    }
    return rows;
  }

  private void assertPartsEqualABatchRun() throws IOException {
    Run.in(folder, "extract ~/in -o ~/batch.csv --overwrite");
    assertThat(rows(parts("out")))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(rows(List.of(folder.resolve("batch.csv"))));
  }

  @Test
  void eachFileIsDoneOnceAcrossRestarts() throws IOException {
    archive.fill("in", 3);
    archive.write("in/late.fits._COPYING_", Archive.frame(7));
    assertThat(archive.run(0, WATCH).out()).contains("from 3 files to 1 part in");

    Files.move(folder.resolve("in/late.fits._COPYING_"), folder.resolve("in/late.fits"));
    archive.fill("in/night-2", 2);
    JsonNode report = archive.resume(0, WATCH);
    assertThat(report.get("files").asInt()).isEqualTo(3);
    assertThat(report.get("resumedInputs").asInt()).isEqualTo(3);
    assertThat(report.get("latencyP95Seconds").asDouble()).isPositive();
    assertThat(report.get("backlogFiles").asInt()).isZero();
    assertThat(archive.run(0, WATCH).out()).contains("from 0 files");
    assertPartsEqualABatchRun();
  }

  @Test
  void partsThatWereTakenAwayAreNotMadeAgainNorTheirNamesReused() throws IOException {
    archive.fill("in", 1);
    archive.run(0, WATCH);
    Files.delete(folder.resolve("out/part-00000001.csv"));
    archive.write("in/next.fits", Archive.frame(1));
    archive.run(0, WATCH);
    assertThat(parts("out")).containsExactly(folder.resolve("out/part-00000002.csv"));
    assertThat(rows(parts("out"))).isNotEmpty().allMatch(row -> row.contains("next.fits"));
  }

  @Test
  void aShortFileIsNamedAndDoneOnceItIsWhole() throws IOException {
    archive.fill("in", 2);
    archive.truncate("in/f001.fits");
    assertThat(archive.run(3, WATCH).messages())
        .anyMatch(line -> line.matches(".*skipped.*f001.*"));
    assertThat(archive.run(1, WATCH + " --strict").messages())
        .anyMatch(line -> line.contains("f001"));
    archive.write("in/f001.fits", Archive.frame(1));
    archive.run(0, WATCH);
    assertPartsEqualABatchRun();
  }

  @Test
  void aTouchedFileAddsNothingAndAGrownOneOnlyItsNewImages() throws IOException {
    archive.fill("in", 2);
    archive.run(0, WATCH);
    archive.write("in/f000.fits", Archive.frame(0));
    archive.write("in/f001.fits", Archive.frames(1, 5));
    archive.run(0, WATCH);
    archive.write("in/f001.fits", Archive.frames(1, 5, 6));
    archive.run(0, WATCH);
    assertThat(parts("out")).hasSize(3);
    assertPartsEqualABatchRun();
  }

  @Test
  void anEditOfOnePixelIsSeenAndOneOfTheHeaderRepeatsNoRows() throws IOException {
    archive.fill("in", 1);
    archive.run(0, WATCH);
    byte[] frame = Archive.frame(0);
    String text = new String(frame, StandardCharsets.ISO_8859_1);
    String end = "END" + " ".repeat(157);
    String longer = "%-80s%-80s".formatted("OBSERVER= 'Leavitt'", "END");
    frame = text.replaceFirst(end, longer).getBytes(StandardCharsets.ISO_8859_1);
    archive.write("in/f000.fits", frame);
    assertThat(archive.run(0, WATCH).messages()).anyMatch(line -> line.contains("only its header"));
    assertThat(parts("out")).hasSize(1);
    frame[frame.length / 4 * 3 - 1] ^= 1;
    archive.write("in/f000.fits", frame);
    assertThat(archive.run(0, WATCH).messages()).anyMatch(line -> line.contains("has new content"));
  }

  @Test
  void aNewFrameUnderAnOldNameIsDoneWithAWarning() throws IOException {
    archive.fill("in", 1);
    archive.run(0, WATCH);
    archive.write("in/f000.fits", Archive.frame(9));
    assertThat(archive.run(0, WATCH).messages()).anyMatch(line -> line.contains("has new content"));
    Files.delete(parts("out").get(0));
    assertPartsEqualABatchRun();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileOfFullLengthWaitsForItsWriter() throws Exception {
    byte[] frame = Archive.frame(1);
    CompletableFuture<Outputs> run;
    try (RandomAccessFile writer = new RandomAccessFile(folder + "/in/slow.fits", "rw")) {
      writer.setLength(frame.length);
      writer.write(frame, 0, frame.length / 2);
      archive.fill("in", 1);
      run = CompletableFuture.supplyAsync(() -> archive.run(0, WATCH));
      while (!Files.exists(folder.resolve("out/part-00000001.csv")) && !run.isDone()) {
        Thread.sleep(20);
      }
      assertThat(Run.in(folder, WATCH + " --threshold 9").ends(1).err()).contains("--threshold");
      writer.write(frame, frame.length / 2, frame.length - frame.length / 2);
    }
    run.get();
    assertPartsEqualABatchRun();
  }

  @Test
  void ownPartsWithinTheFolderAreNoArrivals() throws IOException {
    archive.fill("in", 2);
    String line = "watch ~/in -o ~/in/out --format fits" + QUICK;
    archive.run(0, line);
    assertThat(archive.run(0, line).out()).contains("from 0 files");
    assertThat(parts("in/out")).containsExactly(folder.resolve("in/out/part-00000001.fits"));
  }

  @Test
  void wrongRequestsAreRefusedAndOverwriteStartsAgain() throws IOException {
    Run.in(folder, "watch ~/absent -o ~/out").ends(1, "absent", "no such folder");
    Run.in(folder, "watch ~/in -o ~/in").ends(1, "watched folder");
    Run.in(folder, "watch ~/in -o ~/out --poll soon").ends(2, "--poll", "soon");
    archive.write("out/part-00000007.csv", new byte[1]);
    Run.in(folder, WATCH).ends(1, "no ledger", "--overwrite");
    archive.fill("in", 2);
    archive.run(0, WATCH + " --overwrite --threshold 9");
    Run.in(folder, WATCH).ends(1, "--threshold was 9.0 and is now the default");
    archive.run(0, WATCH + " --overwrite");
    assertPartsEqualABatchRun();
  }

  @Tag("long")
  @ParameterizedTest
  @EnumSource(Fault.class)
  void aRunThatFailsAtAnyChangeLosesAndRepeatsNothing(Fault fault) throws IOException {
    String line = "watch ~/in -o failing://~/out --threads 1 " + FailingDisk.OPTION + QUICK;
    archive.fill("in", 1);
    archive.run(0, line);
    Files.move(folder.resolve("out"), folder.resolve("first"));
    archive.fill("in/more", 2);

    int changes = 0;
    for (boolean failed = true; failed; changes++) {
      archive.copy("first", "out");
      FailingDisk.failAfter(changes, fault);
      Run run = Run.in(folder, line);
      failed = FailingDisk.mend();
      run.ends(failed ? 1 : 0, failed ? "No space" : "from 2 files");
      // Spares the wait for a dead run's heartbeat.
      for (File lock :
          new File(folder + "/out/.watch.ledger")
              .listFiles((in, name) -> name.startsWith("lock"))) {
        Files.delete(lock.toPath());
      }
      archive.run(0, line);
      assertPartsEqualABatchRun();
      PathUtils.delete(folder.resolve("out"));
    }
    assertThat(changes).isGreaterThan(10);
  }
}
