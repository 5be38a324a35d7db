package io.skytile.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.cluster.YarnSubmitter;
import io.skytile.cli.run.Session;
import io.skytile.cli.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HelpTest {
  @Test
  void everyCommandIsListedUnderAHeadingWithAnImperative() {
    String help =
        Run.of(List.of("--help")).ends(0, "\nStart here:\n  demo ", "\nClusters:\n").out();

    for (String name : Commands.byName().keySet()) {
      assertThat(help).containsPattern("\n  " + name + " +[A-Z][a-z]*[a-rt-z] ");
    }
    assertThat(help.lines()).allMatch(line -> line.length() <= 100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"extract", "scdl apply", "pipe", "plan"})
  void clusterOptionsShowOnlyOnRequest(String command) {
    Run plain = Run.of(List.of((command + " --help").split(" "))).ends(0, "--help-cluster");

    assertThat(plain.out()).contains("--verbose").doesNotContain("--executor-memory");
    Run.of(List.of((command + " --help-cluster").split(" "))).ends(0, "--executor-memory");
  }

  @Test
  void clusterOptionsShowUnderYarnJar() {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(text, true, UTF_8);

    Cli.run(new Session(List.of("extract", "--help"), new YarnSubmitter(), out, out, false));

    assertThat(text.toString(UTF_8)).contains("--executor-memory");
  }
}
