package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.yarn.internal.Journal;
import io.skytile.yarn.internal.Staging;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Snapshots, erasure coding, mount tables and WebHDFS, on a real HDFS. */
@ExtendWith(SharedTestbed.class)
class HdfsFeaturesIT {
  private static Testbed testbed;
  private static DistributedFileSystem hdfs;

  @BeforeAll
  static void upload(Testbed cluster) throws Exception {
    testbed = cluster;
    hdfs = testbed.hdfs();
    testbed.makeCodedFolder("/coded");
    testbed.write("/coded/mosaic.fits", Survey.mosaic());
  }

  @Test
  void partsThatASnapshotHoldsAreCopied() throws Exception {
    List<Path> parts = parts("/snapped", "/snapped");
    hdfs.allowSnapshot(new Path("/snapped"));
    hdfs.createSnapshot(new Path("/snapped"));

    OutputStore.of(testbed.conf(), parts.get(0)).join(parts, new Path("/snapped/whole"));

    assertThat(testbed.read("/snapped/whole")).asString().isEqualTo("abc");
    assertThat(testbed.list("/snapped")).containsExactly("whole");
  }

  @Test
  void aMountPointHidesNeitherConcatNorNodes() throws Exception {
    Configuration view = new Configuration(testbed.conf());
    for (String option : testbed.mountedAsView("mounted")) {
      String[] setting = option.substring(2).split("=");
      view.set(setting[0], setting[1]);
    }
    List<Path> parts = parts("/mounted", "/view");

    OutputStore.of(view, parts.get(0)).join(parts, new Path("/view/whole"));

    assertThat(testbed.read("/mounted/whole")).asString().isEqualTo("abc");
    assertThat(hdfs.getFileBlockLocations(new Path("/mounted/whole"), 0, 3)).hasSize(3);
    Path shard = new Path("/view/shard");
    Cluster cluster = Cluster.of(shard, view).orElseThrow();
    var node = cluster.listNodes().subList(2, 3);
    try (OutputStream out = cluster.create(shard, 1, 1, node)) {
      out.write(1);
    }
    assertThat(hdfs.getFileBlockLocations(new Path("/mounted/shard"), 0, 1)[0].getHosts())
        .containsExactly(node.get(0).host());
  }

  @Test
  void anErasureCodedImageIsCutAtTheBlockSizeAndNearToNoHost() {
    Run plan = Run.of(List.of("plan", hdfs.getUri() + "/coded/mosaic.fits"));

    plan.ends(0, "splits: 12", "(100.0%)", "0 on a named host");
  }

  @Test
  void theMastersMessagesArriveAtOnceInAnErasureCodedFolder() throws Exception {
    Staging staging = Staging.at(new Path("/coded/staging"), testbed.conf());
    try (Journal.Writer journal = new Journal.Writer(staging, 1)) {
      journal.add(Journal.Kind.NOTE, "soon");

      assertThat(new Journal.Reader(staging, 1).readNew())
          .containsExactly(new Journal.Entry(Journal.Kind.NOTE, "soon"));
    }
  }

  @Test
  void webHdfsIsReadAndWrittenWhateverMapsTheSitesGroups() throws Exception {
    testbed.write("/web/in.fits", Survey.exposure(0));
    String web = "webhdfs://" + testbed.conf().get("dfs.namenode.http-address");
    Run.of(
            List.of(
                "filter",
                "mean",
                hdfs.getUri() + "/web/in.fits",
                "-o",
                hdfs.getUri() + "/web/rpc.fits",
                "-Ddfs.replication=1"))
        .ends(0);

    testbed
        .embedded(
            "filter",
            "mean",
            web + "/web/in.fits",
            "-o",
            web + "/web/http.fits",
            "-Dhadoop.security.group.mapping=com.vendor.Groups")
        .succeed();

    assertThat(Survey.withoutHistory(testbed.read("/web/http.fits")))
        .isEqualTo(Survey.withoutHistory(testbed.read("/web/rpc.fits")));
  }

  @Test
  void theTimelineServiceIsLeftAlone() throws Exception {
    List<String> timeline =
        List.of("-Dyarn.timeline-service.enabled=true", "-Dyarn.timeline-service.version=2.0");

    assertThat(testbed.yarnJar("plan", "/coded", timeline).succeed().out()).contains("1 master of");
  }

  /** Three files of one letter, and their paths under another name of their folder. */
  private static List<Path> parts(String folder, String seenAs) throws IOException {
    List<Path> parts = new ArrayList<>();
    for (String letter : List.of("a", "b", "c")) {
      testbed.write(folder + "/" + letter, letter.getBytes(StandardCharsets.UTF_8));
      parts.add(new Path(seenAs, letter));
    }
    return parts;
  }
}
