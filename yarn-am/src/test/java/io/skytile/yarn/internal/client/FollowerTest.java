package io.skytile.yarn.internal.client;

import static io.skytile.yarn.internal.client.FakeYarn.report;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.ACCEPTED;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.FAILED;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.FINISHED;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.KILLED;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.RUNNING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Setting;
import io.skytile.yarn.internal.Sites;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FollowerTest {
  @TempDir Path folder;
  private final FakeYarn yarn = new FakeYarn();
  private final List<String> heard = new ArrayList<>();

  private Path staging() {
    return folder.resolve("staging/" + FakeYarn.ID);
  }

  private Follower follow(Map<Setting, String> settings) throws IOException {
    try (Connection connection = yarn.connect(folder, settings)) {
      Follower follower = new Follower(Application.named(FakeYarn.ID.toString(), connection));
      follower.follow(entry -> heard.add(entry.text()));
      return follower;
    }
  }

  @Test
  void passesOnEveryMessageOfEachAttemptOnceAndInOrder() throws IOException {
    try (Journal.Writer first = new Journal.Writer(Sites.staging(staging()), 1);
        Journal.Writer second = new Journal.Writer(Sites.staging(staging()), 2)) {
      first.add(Journal.Kind.NOTE, "begun");
      yarn.reports.add(() -> report(RUNNING, 1, ""));
      yarn.reports.add(
          () -> {
            assertThat(heard).containsExactly("begun");
            first.add(Journal.Kind.ERR, "last words");
            second.add(Journal.Kind.EXIT_CODE, "0");
            return report(FINISHED, 2, "");
          });

      assertThat(follow(Map.of()).progress()).isEqualTo(0.5);
    }
    assertThat(heard)
        .containsExactly("begun", "last words", "The master was lost; YARN starts attempt 2", "0");
    assertThat(staging()).doesNotExist();
  }

  @Test
  void killsAJobThatGetsNoMasterInTime() {
    yarn.reports.add(() -> report(ACCEPTED, 1, "Queue's AM resource limit exceeded."));

    assertThatThrownBy(() -> follow(Map.of(Setting.RESOURCE_TIMEOUT, "0s")))
        .hasMessageStartingWith("No master started in queue imaging within 0s.");
    assertThat(yarn.killed).containsExactly(FakeYarn.ID);
  }

  @Tag("long")
  @Test
  void outlastsAResourceManagerThatIsAway() throws IOException {
    yarn.reports.add(
        () -> {
          throw new ConnectException("refused");
        });
    yarn.reports.add(() -> report(FINISHED, 1, ""));

    follow(Map.of());

    assertThat(heard).singleElement().asString().startsWith("Lost contact");
  }

  @Test
  void doesNotWaitForAJobThatTheClusterHasForgotten() {
    assertThatThrownBy(() -> follow(Map.of())).hasMessageStartingWith("The cluster does not know");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "skytile: Java 17 is needed. | Java 17 is needed.",
        "bash: /opt/java/bin/java: No such file or directory | The nodes have no /opt/java/bin/java.",
        "running 9B beyond the 'PHYSICAL' memory limit | YARN killed the master for using too much",
        "Error: Could not create the JVM | The master's JVM did not start: Could not create",
        "something else | It failed twice. See 'yarn logs -applicationId application_7_0001'."
      })
  void findsTheCauseOfAMastersDeathInYarnsDiagnosis(String tail, String line) {
    assertThat(Follower.explain(report(FAILED, 2, "It failed twice.\n" + tail))).startsWith(line);
    assertThat(Follower.explain(report(KILLED, 1, tail))).endsWith("0001 was killed.");
  }
}
