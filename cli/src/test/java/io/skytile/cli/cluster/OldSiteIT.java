package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.Survey.QUICK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hadoop 3.1 daemons with the Fair Scheduler. */
@Tag("long")
class OldSiteIT {
  private static final String FAIR =
      "org.apache.hadoop.yarn.server.resourcemanager.scheduler.fair.FairScheduler";

  @Test
  void executorsLandOnTheirData(@TempDir Path folder) throws Exception {
    try (Testbed testbed =
        Testbed.start(
            folder.resolve("testbed"),
            "--nodes=2",
            Testbed.hadoopJars("3.1.4", folder.resolve("hadoop-3.1")),
            "-Dyarn.resourcemanager.scheduler.class=" + FAIR,
            // It is the Capacity Scheduler's.
            "-Dyarn.resourcemanager.scheduler.monitor.enable=false")) {
      assertThat(testbed.bin("yarn", "version").succeed().out()).contains("Hadoop 3.1.4");
      testbed.put("/mosaic.fits", Survey.mosaic(), "node2");
      List<String> filter = List.of("filter", "mean", "/mosaic.fits", "-o");
      testbed.embedded(filter, "/embedded.fits").succeed();
      Path report = folder.resolve("report.json");

      testbed
          .yarnJar(filter, "/yarn.fits", "--max-executors=1", "--report", report, QUICK)
          .succeed();

      assertThat(Survey.withoutHistory(testbed.read("/yarn.fits")))
          .isEqualTo(Survey.withoutHistory(testbed.read("/embedded.fits")));
      JsonNode figures = Survey.report(report);
      assertThat(Survey.executorHosts(figures)).containsExactly("node2");
      assertThat(figures.get("nodeLocalTasks").asInt()).isEqualTo(12);
      assertThat(testbed.yarnJar("plan", "/mosaic.fits", "--queue=none").endWith(1).err())
          .contains("root.default");
    }
  }
}
