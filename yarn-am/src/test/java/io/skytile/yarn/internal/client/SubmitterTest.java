package io.skytile.yarn.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Submission;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.yarn.api.records.ApplicationSubmissionContext;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubmitterTest {
  private static final List<String> WORDS = List.of("extract", "it's $HOME", "-o", "{{PWD}}.csv");

  @TempDir Path folder;
  private final FakeYarn yarn = new FakeYarn();
  private final List<String> notes = new ArrayList<>();

  private Path staging() {
    return folder.resolve("staging/" + FakeYarn.ID);
  }

  private void submit(Connection connection, Submitter submitter) throws IOException {
    Path jar = Files.writeString(folder.resolve("a.jar"), "classes");
    Program program = new Program(List.of(jar.toFile()), List.of("a.Main"), WORDS, "a job");
    submitter.submit(program, connection.survey(), true, notes::add);
  }

  private void submit(Map<Setting, String> settings) throws IOException {
    try (Connection connection = yarn.connect(folder, settings)) {
      connection.forward(Map.of("a.key", "a value"));
      submit(connection, new Submitter(connection));
    }
  }

  @Test
  void describesTheJobToYarnAndPassesItsWordsInAPrivateFile() throws IOException {
    submit(Map.of(Setting.QUEUE, "imaging", Setting.PRIORITY, "3", Setting.TAGS, "x, y"));

    ApplicationSubmissionContext job = yarn.submitted.get(0);
    assertThat(job.getApplicationType()).isEqualTo("SKYTILE");
    assertThat(job.getApplicationName()).isEqualTo("a job");
    assertThat(job.getQueue()).isEqualTo("imaging");
    assertThat(job.getPriority().getPriority()).isEqualTo(3);
    assertThat(job.getApplicationTags()).containsOnly("x", "y");
    assertThat(job.getMaxAppAttempts()).isEqualTo(2);
    assertThat(job.getResource().getMemorySize()).isEqualTo(2048);
    assertThat(job.getAMContainerSpec().getCommands().get(0))
        .contains("'-Xmx1024m'", "'a.Main'")
        .doesNotContain("extract");
    assertThat(job.getAMContainerSpec().getLocalResources())
        .containsKeys("runtime", "submission", "core-site.xml", "yarn-site.xml");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(staging())))
        .isEqualTo("rwx------");
    assertThat(staging().resolve("core-site.xml")).content().contains("<value>a value</value>");
    try (InputStream in = Files.newInputStream(staging().resolve(Submission.FILE))) {
      Submission read = Submission.read(in);
      assertThat(read.arguments()).isEqualTo(WORDS);
      assertThat(read.detached()).isTrue();
      assertThat(read.cluster().nodes()).containsOnlyKeys("a", "b");
    }
    assertThat(notes).singleElement().asString().startsWith("Uploading ");
  }

  @Test
  void aRefusalLeavesNoStagingFolder() {
    yarn.refusal = new YarnException("the queue is full\n\tat somewhere");

    assertThatThrownBy(() -> submit(Map.of())).hasMessage("YARN refused: the queue is full");
    assertThat(staging().getParent()).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"MASTER_MEMORY, 7g, Lower --master-memory", "JAVA_ARCHIVE, jre.rar, Cannot ship"})
  void refusesBeforeItUploads(Setting setting, String value, String message) {
    assertThatThrownBy(() -> submit(Map.of(setting, value))).hasMessageContaining(message);
    assertThat(folder.resolve("cache")).doesNotExist();
    assertThat(yarn.submitted).isEmpty();
  }

  @Test
  void nothingIsSubmittedAfterACancel() throws IOException {
    try (Connection connection = yarn.connect(folder, Map.of())) {
      Submitter submitter = new Submitter(connection);
      submitter.cancel();

      assertThatThrownBy(() -> submit(connection, submitter)).hasMessageStartingWith("Stopped");
    }
    assertThat(yarn.submitted).isEmpty();
    assertThat(staging()).doesNotExist();
  }

  @Test
  void clearsAwayOnlyTheOldFoldersOfItsOwnClustersEndedJobs() throws IOException {
    Path abandoned = Files.createDirectories(staging().resolveSibling("application_7_0009"));
    Path ofAnotherCluster = Files.createDirectory(staging().resolveSibling("application_8_0009"));
    Path recent = Files.createDirectory(staging().resolveSibling("application_7_0010"));
    Files.setLastModifiedTime(abandoned, FileTime.fromMillis(1000));
    Files.setLastModifiedTime(ofAnotherCluster, FileTime.fromMillis(1000));

    submit(Map.of());

    assertThat(abandoned).doesNotExist();
    assertThat(List.of(ofAnotherCluster, recent, staging())).allMatch(Files::exists);
  }
}
