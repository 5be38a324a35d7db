package io.skytile.yarn.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JvmLaunchTest {
  @Test
  void aContainerGetsTheLaunchersCompilerOptionsButNotItsCollector() {
    JvmLaunch launch =
        new JvmLaunch(512, List.of(), Setting.EXECUTOR_JAVA_OPTIONS, List.of("Main"));

    assertThat(launch.command(new Settings(Map.of(), Map.of())))
        .contains("-XX:+IgnoreUnrecognizedVMOptions", "-XX:PerMethodTrapLimit=", "--add-opens=")
        .doesNotContain("UseSerialGC", "-Xmn", "-Xlog", "ArchiveRelocationMode");
  }
}
