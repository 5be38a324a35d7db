package io.skytile.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SparkSettingsTest {
  private static final Job JOB = Job.done(null);

  @Test
  @Tag("long")
  void resultsMayAddUpToMoreThanAGibibyte() throws IOException {
    List<Placed<Integer>> tasks =
        Collections.nCopies(130, new Placed<>(8 << 20, new Footprint(1, Map.of())));
    AtomicLong bytes = new AtomicLong();

    try (TaskEngine engine = SparkSettings.startLocal(JOB, request(Map.of()), 1)) {
      engine.<Integer, byte[]>run(
          tasks, (size, scope) -> new byte[size], (task, result) -> bytes.addAndGet(result.length));
    }

    assertThat(bytes).hasValueGreaterThan(1 << 30);
  }

  @Test
  void onlyTheUserLimitsResults() {
    String key = "spark.driver.maxResultSize";

    assertThat(SparkSettings.of(JOB, request(Map.of())).get(key)).isEqualTo("0");
    assertThat(SparkSettings.of(JOB, request(Map.of(key, "2g"))).get(key)).isEqualTo("2g");
  }

  private static JobRequest request(Map<String, String> settings) {
    return new JobRequest(
        "test",
        new Configuration(),
        settings,
        new ClusterOptions(),
        null,
        OptionalInt.empty(),
        "",
        null,
        false,
        true,
        IllegalArgumentException::new,
        null);
  }
}
