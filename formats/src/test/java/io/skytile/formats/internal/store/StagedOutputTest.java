package io.skytile.formats.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.formats.internal.io.Locations;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagedOutputTest {
  private static final Configuration CONF = new Configuration();

  @TempDir java.nio.file.Path folder;

  private Path path(String name) {
    return new Path("file", null, folder.resolve(name).toString());
  }

  private static void write(OutputStream stream, String text) throws IOException {
    try (stream) {
      stream.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  @Test
  void appearsOnlyOnCommitAndLeavesNothingElse() throws IOException {
    String name = "a b,[1]:50%.csv";
    try (StagedOutput output = StagedOutput.begin(CONF, path(name), false)) {
      write(output.create(), "whole");
      assertThat(folder.resolve(name)).doesNotExist();
      output.commit();
    }
    assertThat(folder.toFile().list()).containsExactly(name);
    assertThat(folder.resolve(name)).hasContent("whole");
  }

  @Test
  void aFailureKeepsTheOldFileAndRemovesNewFolders() throws IOException {
    Files.writeString(folder.resolve("old.csv"), "old");
    for (String name : List.of("old.csv", "new/deep/file.csv")) {
      try (StagedOutput output = StagedOutput.begin(CONF, path(name), true)) {
        write(output.create(), "half");
      }
    }
    assertThat(folder.toFile().list()).containsExactly("old.csv");
    assertThat(folder.resolve("old.csv")).hasContent("old");
  }

  @Test
  void aFileThatAppearsDuringTheRunIsNotOverwritten() throws IOException {
    try (StagedOutput output = StagedOutput.begin(CONF, path("a.csv"), false)) {
      write(output.create(), "mine");
      Files.writeString(folder.resolve("a.csv"), "theirs");
      assertThatThrownBy(output::commit).hasMessageContaining("--overwrite");
    }
    assertThat(folder.resolve("a.csv")).hasContent("theirs");
  }

  @Test
  void aFolderJoinsOneThatExists() throws IOException {
    Files.createDirectory(folder.resolve("out"));
    Files.writeString(folder.resolve("out/notes.txt"), "keep");
    Files.writeString(folder.resolve("out/a.fits"), "old");
    try (StagedOutput output = StagedOutput.begin(CONF, path("out"), true)) {
      output.store().makeFolders(output.result());
      write(output.store().create(Locations.child(output.result(), "a.fits")), "new");
      output.commit();
    }
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("a.fits", "notes.txt");
    assertThat(folder.resolve("out/a.fits")).hasContent("new");
  }

  @Test
  void theCheckRefusesBeforeAnythingIsWritten() throws IOException {
    Files.writeString(folder.resolve("in.fits"), "input");
    Files.createSymbolicLink(folder.resolve("link.fits"), folder.resolve("in.fits"));
    List<Path> inputs = List.of(path("link.fits"));

    assertThatThrownBy(() -> StagedOutput.check(CONF, path("in.fits"), false, List.of()))
        .hasMessage(
            "Cannot write %s: it already exists. Add --overwrite to replace it.",
            folder.resolve("in.fits"));
    assertThatThrownBy(() -> StagedOutput.check(CONF, path("in.fits"), true, inputs))
        .hasMessageContaining("would overwrite the input");
    assertThatThrownBy(() -> StagedOutput.check(CONF, path("in.fits/a.csv"), true, inputs))
        .hasMessageContaining("in.fits is not a folder");
    assertThatThrownBy(() -> StagedOutput.check(CONF, path(""), true, inputs))
        .hasMessageContaining("it is a folder");
    StagedOutput.check(CONF, path("new/a.csv"), false, inputs);
    assertThat(folder.resolve("new")).doesNotExist();
  }

  @Test
  void aLaterAttemptRemovesWhatItsKilledMasterLeft() throws IOException {
    Files.createDirectories(folder.resolve(".skytile-app_7.1-ab/result"));
    Files.createDirectories(folder.resolve(".skytile-app_70.1-cd/result"));
    Configuration conf = new Configuration(CONF);
    conf.set("skytile.run", "app_7.2");

    StagedOutput.begin(conf, path("a.csv"), false).close();

    assertThat(folder.toFile().list()).containsExactly(".skytile-app_70.1-cd");
  }

  @Test
  void aStoppedProcessLeavesNothing() throws IOException, InterruptedException {
    Process child =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Endless.class.getName(),
                folder.resolve("a.csv").toString())
            .start();
    try (BufferedReader lines = child.inputReader()) {
      assertThat(lines.readLine()).isEqualTo("writing");
      assertThat(folder).isNotEmptyDirectory();
      child.toHandle().destroy();
      child.waitFor();
    } finally {
      child.destroyForcibly();
    }
    assertThat(folder).isEmptyDirectory();
  }

  /** Begins an output and never ends it. */
  static final class Endless {
    public static void main(String[] arguments) throws IOException {
      write(StagedOutput.begin(CONF, new Path(arguments[0]), false).create(), "half");
      System.out.println("writing");
      System.in.read();
    }
  }
}
