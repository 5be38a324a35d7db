package io.skytile.solvers.internal.engine.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SparkVersionTest {
  @Test
  void onlySparksBefore35AreRefused() {
    for (String old : List.of("2.4.8", "3.0.0", "3.4.4", "3.3.2.3.3.7190.0-91", "3.4-SNAPSHOT")) {
      assertThat(SparkVersion.problem(old))
          .contains("Spark 3.5 or later is needed, but this is Spark " + old + ".");
    }
    for (String good : List.of("3.5.0", "3.5.5-amzn-1", "4.0.0", "4.1.2", "10.0.0")) {
      assertThat(SparkVersion.problem(good)).isEmpty();
    }
    assertThat(SparkVersion.problem()).isEmpty();
  }
}
