package io.skytile.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.hdfs.client.HdfsDataOutputStream;
import org.apache.hadoop.hdfs.client.HdfsDataOutputStream.SyncFlag;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Real processes that are fed, signalled and killed. */
@ExtendWith(SharedTestbed.class)
class WatchIT {
  @TempDir Path folder;

  private static List<String> rows(Testbed testbed, String output) throws IOException {
    List<String> rows = new ArrayList<>();
    for (String part : testbed.list(output)) {
      if (!part.startsWith(".")) {
        new String(testbed.read(output + "/" + part), UTF_8).lines().skip(1).forEach(rows::add);
      }
    }
    return rows;
  }

  private static void awaitRowsOf(Testbed testbed, Command watch, String output, String file)
      throws Exception {
    Command.await(
        "the rows of " + file,
        () -> {
          assertThat(watch.process().isAlive()).as(watch.err()).isTrue();
          return rows(testbed, output).stream().filter(row -> row.contains(file)).findAny();
        });
  }

  @Test
  @Tag("long")
  void onYarnOpenFilesWaitAndASignalEndsItWithAReport(Testbed testbed) throws Exception {
    testbed.put("/arriving/a.fits", Survey.frame(1), "node1");
    testbed.put("/arriving/b.fits._COPYING_", Survey.frame(2), "node2");
    Path report = folder.resolve("report.json");
    List<Object> line = List.of("watch", "/arriving", "-o", "/parts", "--poll", "300ms");
    Command watch;
    try (var open = testbed.hdfs().create(onHdfs("/arriving/c.fits"))) {
      open.write(Survey.frame(3));
      ((HdfsDataOutputStream) open).hsync(EnumSet.of(SyncFlag.UPDATE_LENGTH));
      watch = testbed.yarnJar(line, "--report", report, Survey.QUICK);
      awaitRowsOf(testbed, watch, "/parts", "a.fits");
      assertThat(rows(testbed, "/parts")).allMatch(row -> row.contains("a.fits"));
    }
    testbed.hdfs().rename(onHdfs("/arriving/b.fits._COPYING_"), onHdfs("/arriving/b.fits"));
    awaitRowsOf(testbed, watch, "/parts", "b.fits");
    awaitRowsOf(testbed, watch, "/parts", "c.fits");
    watch.process().destroy();

    assertThat(watch.succeed().out()).contains("from 3 files");
    assertThat(Survey.report(report).get("executors")).hasSize(1);
    testbed.put("/arriving/d.fits", Survey.frame(4), "node3");
    Command next = testbed.embedded(line);
    awaitRowsOf(testbed, next, "/parts", "d.fits");
    next.process().destroy();
    assertThat(next.succeed().out()).contains("from 1 file ");
    testbed.embedded("extract", "/arriving", "-o", "/arrived/all.csv").succeed();
    assertThat(rows(testbed, "/parts"))
        .containsExactlyInAnyOrderElementsOf(rows(testbed, "/arrived"));
  }

  @Tag("long")
  @Test
  void killedTenTimesItLosesAndRepeatsNothing(Testbed testbed) throws Exception {
    Random random = new Random(5);
    List<Object> line = List.of("watch", "/fed", "-o", "/fed-parts", "--poll", "50ms");
    for (int kill = 0; kill < 10; kill++) {
      testbed.put("/fed/first-" + kill + ".fits", Survey.frame(kill), "node1");
      Command watch = kill == 5 ? testbed.yarnJar(line, Survey.QUICK) : testbed.embedded(line);
      awaitRowsOf(testbed, watch, "/fed-parts", "first-" + kill);
      for (int i = 0; i < 6; i++) {
        testbed.put("/fed/" + kill + "-" + i + ".fits", Survey.frame(i), Survey.NODES.get(i % 3));
      }
      Thread.sleep(random.nextInt(300));
      if (kill == 5) {
        Container.await(testbed, watch, Container::isMaster).kill();
        testbed.put("/fed/second-attempt.fits", Survey.frame(kill), "node2");
        awaitRowsOf(testbed, watch, "/fed-parts", "second-attempt");
        testbed.yarnJar("kill", watch.applicationId()).succeed();
        watch.succeed();
      } else {
        watch.process().destroyForcibly();
        watch.endWith(128 + 9);
      }
    }
    testbed.embedded(line, "--stop-when-idle=0").succeed();
    testbed.embedded("extract", "/fed", "-o", "/fed-batch/all.csv").succeed();
    assertThat(rows(testbed, "/fed-parts"))
        .containsExactlyInAnyOrderElementsOf(rows(testbed, "/fed-batch"));
  }

  private static org.apache.hadoop.fs.Path onHdfs(String name) {
    return new org.apache.hadoop.fs.Path(name);
  }
}
