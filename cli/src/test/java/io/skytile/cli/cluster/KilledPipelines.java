package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.PlacedImages;
import io.skytile.cli.testing.RawNight;
import io.skytile.cli.testing.Run;
import io.skytile.cli.testing.StarNight;
import io.skytile.formats.internal.image.SampleType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;

/** Holds pipelines on a testbed and on one machine, killed or not, to their separate commands. */
final class KilledPipelines {
  /** In the steps, ~ stands for the folder of inputs and @ for that of the outputs. */
  private record Example(String steps, String... outputs) {}

  private static final List<Example> EXAMPLES =
      List.of(
          new Example(
              "calibrate ~/night --cosmic-rays ! coadd -o @/deep.fits ! extract -o @/deep.csv",
              "deep.csv",
              "deep.fits",
              "deep.weight.fits"),
          new Example(
              "calibrate ~/night/science* --cosmic-rays --masters ~/masters"
                  + " ! subtract --reference ~/early.fits --candidates @/new.csv",
              "new.csv"),
          new Example(
              "filter lee ~/scenes --size 7 ! mosaic --crs EPSG:3035 --cog -o @/europe.tif",
              "europe.tif"));

  private final Path folder;

  /** Runs the separate commands in the folder. */
  KilledPipelines(Path folder) throws IOException {
    this.folder = folder;
    StarNight.write(folder.resolve("in/night"));
    // More frames keep a run busy between its first result and the kill.
    for (int copy = 10; copy < 30; copy++) {
      StarNight.science(folder.resolve("in/night/science9-" + copy + ".fits"), 1 + copy % 3, 7);
    }
    PlacedImages.scenes(folder.resolve("in/scenes"), SampleType.UINT16);
    for (String command :
        List.of(
            "calibrate ~/in/night --cosmic-rays -o ~/clean/ --save-masters ~/in/masters/",
            "coadd ~/clean -o ~/deep.fits",
            "extract ~/deep.fits -o ~/deep.csv",
            "coadd ~/clean/science[123].fits -o ~/in/early.fits",
            "subtract ~/clean --reference ~/in/early.fits --candidates ~/new.csv",
            "filter lee ~/in/scenes --size 7 -o ~/filtered/",
            "mosaic ~/filtered --crs EPSG:3035 --cog -o ~/europe.tif")) {
      Run.in(folder, command).ends(0);
    }
  }

  /** The inputs and outputs have the same paths on HDFS as on this machine. */
  void checkOn(Testbed testbed) throws Exception {
    try (Stream<Path> all = Files.walk(folder.resolve("in"))) {
      int node = 0;
      for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
        testbed.put(file.toString(), Files.readAllBytes(file), "node" + (node++ % 3 + 1));
      }
    }
    for (Example example : EXAMPLES) {
      checkOn(testbed, example.steps(), example.outputs());
    }
  }

  void checkOnOneMachine() throws Exception {
    for (Example example : EXAMPLES) {
      checkOnOneMachine(example.steps(), example.outputs());
    }
  }

  private void checkOn(Testbed testbed, String steps, String... outputs) throws Exception {
    Path work = Files.createTempDirectory(folder, "pipeline");
    Path report = work.resolve("report.json");
    List<String> small = List.of("--max-executors=1", "--executor-cores=1", "--locality-wait=0s");

    Path whole = work.resolve("whole");
    testbed.yarnJar(words(steps, whole), small, "--report=" + report).succeed();
    assertThat(Survey.report(report).get("shuffleBytes").asLong()).isZero();
    assertSame(testbed.hdfs(), whole, outputs);

    Path onYarn = work.resolve("yarn");
    Command killed = testbed.yarnJar(words(steps, onYarn), small);
    Container executor = Container.await(testbed, killed, Container::hasStartedTasks);
    awaitAFrame(testbed.hdfs(), onYarn, killed);
    // The pause keeps the run from finishing before the kill arrives.
    executor.pause();
    testbed.bin("yarn", "application", "-kill", killed.applicationId()).succeed();
    executor.kill();
    assertThat(killed.exitCode()).isNotZero();
    assertThat(testbed.list(onYarn.toString())).doesNotContain(outputs[0]);
    testbed.yarnJar(words(steps, onYarn), small, "--resume").succeed();
    assertSame(testbed.hdfs(), onYarn, outputs);
  }

  private void checkOnOneMachine(String steps, String... outputs) throws Exception {
    Path here = Files.createTempDirectory(folder, "pipeline");
    FileSystem disk = FileSystem.getLocal(new Configuration()).getRaw();
    Command process = Testbed.skytile(words(steps, here), "--threads=1");
    awaitAFrame(disk, here, process);
    process.process().destroyForcibly();
    assertThat(process.exitCode()).isEqualTo(128 + 9);
    assertThat(here.resolve(outputs[0])).doesNotExist();
    Testbed.skytile(words(steps, here), "--resume").succeed();
    assertSame(disk, here, outputs);
  }

  private List<String> words(String steps, Path out) {
    String line = steps.replace("~", folder + "/in").replace("@", out.toString());
    return List.of(("pipe " + line).split(" "));
  }

  private static void awaitAFrame(FileSystem store, Path out, Command run) throws Exception {
    Command.await(
        "a finished frame",
        () -> {
          assertThat(run.process().isAlive()).as("ended early:%n%s", run.err()).isTrue();
          return Optional.of(out).filter(unused -> notesAFrame(store, path(out)));
        });
  }

  private static boolean notesAFrame(FileSystem store, org.apache.hadoop.fs.Path top) {
    try {
      for (FileStatus entry : store.listStatus(top)) {
        Pattern frame = Pattern.compile("science\\d\\.fits|[ab]\\.tif");
        if (entry.isDirectory()
            ? notesAFrame(store, entry.getPath())
            : entry.getPath().getName().endsWith(".jsonl")
                && frame.matcher(text(store, entry.getPath())).find()) {
          return true;
        }
      }
      return false;
    } catch (IOException notYetOrMoved) {
      return false;
    }
  }

  private void assertSame(FileSystem store, Path out, String... outputs) throws IOException {
    for (String name : outputs) {
      Path copy = folder.resolve("copy-" + name);
      Files.write(copy, bytes(store, path(out.resolve(name))));
      if (name.endsWith(".csv")) {
        assertThat(rows(copy)).hasSizeGreaterThan(1).isEqualTo(rows(folder.resolve(name)));
      } else {
        assertThat(Arrays.deepEquals(RawNight.images(copy), RawNight.images(folder.resolve(name))))
            .as("%s in %s", name, out)
            .isTrue();
      }
    }
  }

  private static List<String> rows(Path table) throws IOException {
    return Files.readAllLines(table).stream().map(row -> row.replaceAll("[^,]*/", "")).toList();
  }

  private static String text(FileSystem store, org.apache.hadoop.fs.Path file) throws IOException {
    return new String(bytes(store, file), StandardCharsets.UTF_8);
  }

  private static byte[] bytes(FileSystem store, org.apache.hadoop.fs.Path file) throws IOException {
    try (InputStream in = store.open(file)) {
      return in.readAllBytes();
    }
  }

  private static org.apache.hadoop.fs.Path path(Path file) {
    return new org.apache.hadoop.fs.Path(file.toString());
  }
}
