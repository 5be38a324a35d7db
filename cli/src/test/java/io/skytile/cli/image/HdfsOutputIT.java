package io.skytile.cli.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.cluster.SharedTestbed;
import io.skytile.cli.cluster.Testbed;
import io.skytile.cli.run.ExitCode;
import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.tileset.Cluster;
import io.skytile.formats.internal.tileset.Manifest;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.TileSet;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.StoredImage;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.security.PrivilegedExceptionAction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Images and tile sets on a real HDFS of three nodes, with blocks of 1 MiB. */
@ExtendWith(SharedTestbed.class)
class HdfsOutputIT {
  private static final List<String> NODES = List.of("node1", "node2", "node3");

  @TempDir static java.nio.file.Path folder;
  private static Testbed testbed;

  private static StoredImage date(int seed) {
    return StoredImage.random(700, 1300, 2, SampleType.UINT16, seed);
  }

  @BeforeAll
  static void upload(Testbed cluster) throws Exception {
    testbed = cluster;
    for (int i = 1; i <= 3; i++) {
      Path file = testbed.hdfs().makeQualified(new Path("/in/d" + i + ".tif"));
      date(i).write(testbed.conf(), file, 1300, new TileSize(700, 100));
    }
  }

  /** Runs a command in this process, and returns all that it printed. */
  private static String run(int exit, String command) {
    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    words.add("-Dfs.defaultFS=" + testbed.conf().get("fs.defaultFS"));
    words.add("-Ddfs.blocksize=1m");
    if (!command.contains("dfs.replication")) {
      words.add("-Ddfs.replication=1");
    }
    return Run.of(words).ends(exit).output();
  }

  private static byte[] samples(String file) throws IOException {
    return StoredImage.read(testbed.conf(), testbed.hdfs().makeQualified(new Path(file))).samples();
  }

  private static BlockLocation[] blocks(String file) throws IOException {
    return testbed.hdfs().getFileBlockLocations(new Path(file), 0, Long.MAX_VALUE);
  }

  private static Manifest manifest(String set) throws IOException {
    return TileSet.read(testbed.hdfs().makeQualified(new Path(set)), testbed.conf()).manifest();
  }

  /** For each shard of an image, the hosts of its only block. */
  private static List<Set<String>> hosts(String set, int image) throws IOException {
    List<Set<String>> hosts = new ArrayList<>();
    for (Piece shard : manifest(set).images().get(image).shards()) {
      BlockLocation[] blocks = blocks(set + "/" + shard.file());
      assertThat(blocks).hasSize(1);
      hosts.add(Set.of(blocks[0].getHosts()));
    }
    return hosts;
  }

  @ParameterizedTest
  @CsvSource({"a.fits, none", "b.fits, rice", "c.tif, none", "d.tif, zstd", "e.img, none"})
  void tasksWritePartsThatConcatJoins(String name, String codec) throws IOException {
    run(ExitCode.DONE, "convert /in/d1.tif /joined/" + name + " --compress " + codec);

    assertThat(samples("/joined/" + name)).isEqualTo(date(1).samples());
    // A copy through one stream would have filled every block but the last.
    assertThat(blocks("/joined/" + name))
        .filteredOn(block -> block.getLength() < 1 << 20)
        .hasSizeGreaterThan(2);
    assertThat(testbed.list("/joined")).noneMatch(entry -> entry.startsWith("."));
  }

  @ParameterizedTest
  @ValueSource(strings = {"m.fits", "m.fits.fz"})
  void theChipsOfAMosaicAreJoinedIntoOneFile(String name) throws IOException {
    FitsBuilder mosaic = new FitsBuilder().image(8, FitsBuilder.axes(), new byte[0], "EXPTIME=30");
    for (int chip = 1; chip <= 3; chip++) {
      byte[] pixels = new byte[2 * 700 * 900 * chip];
      new Random(chip).nextBytes(pixels);
      mosaic.image(16, FitsBuilder.axes(700, 900 * chip), pixels, "EXTVER=" + chip);
    }
    try (OutputStream out =
        testbed.hdfs().create(new Path("/raw/" + name), true, 4096, (short) 1, 1 << 20)) {
      out.write(mosaic.bytes());
    }
    run(ExitCode.DONE, "convert --all-hdus /raw/" + name + " /mosaic/" + name);
    for (int chip = 1; chip <= 3; chip++) {
      run(ExitCode.DONE, "convert /raw/%s[%d] /chip/a.fits --overwrite".formatted(name, chip));
      run(ExitCode.DONE, "convert /mosaic/%s[%d] /chip/b.fits --overwrite".formatted(name, chip));
      assertThat(samples("/chip/b.fits")).isEqualTo(samples("/chip/a.fits"));
    }
  }

  @Test
  void anOutputIsReplacedOnlyOnRequest() throws IOException {
    run(ExitCode.DONE, "convert /in/d1.tif /twice/a.tif");
    assertThat(run(ExitCode.FAILED, "convert /in/d2.tif /twice/a.tif")).contains("--overwrite");
    assertThat(run(ExitCode.FAILED, "convert /in /in/ --overwrite")).contains("the input");
    run(ExitCode.DONE, "convert /in/d2.tif /twice/a.tif --overwrite");
    assertThat(samples("/twice/a.tif")).isEqualTo(date(2).samples());
  }

  /** node2 is alone in its rack, so of two replicas it must always hold one. */
  @ParameterizedTest
  @CsvSource({"1, 2, 2", "2, 3, 6"})
  void equalShardsLieTogetherAndSpreadOverNodesAndRacks(int replicas, int onOthers, int onNode2)
      throws IOException {
    String set = "/set" + replicas;
    run(ExitCode.DONE, "ingest /in/d1.tif /in/d2.tif -o " + set + " -Ddfs.replication=" + replicas);
    run(ExitCode.DONE, "ingest /in/d3.tif --append -o " + set);
    assertThat(run(ExitCode.DONE, "verify " + set)).contains("is sound: 3 images");

    List<Set<String>> first = hosts(set, 0);
    assertThat(first).hasSize(6).allMatch(nodes -> nodes.size() == replicas);
    assertThat(List.of(hosts(set, 1), hosts(set, 2))).containsOnly(first);
    List<String> all = first.stream().flatMap(Set::stream).toList();
    assertThat(NODES)
        .extracting(node -> Collections.frequency(all, node))
        .containsExactly(onOthers, onNode2, onOthers);
    assertThat(manifest(set).pieces()).allMatch(shard -> shard.bytes() <= 1 << 20);

    run(ExitCode.DONE, "convert " + set + "[d3] /back" + replicas + ".fits");
    assertThat(samples("/back" + replicas + ".fits")).isEqualTo(date(3).samples());
  }

  @Test
  void repairMovesADriftedShardBackWhileItStaysPresent() throws Exception {
    run(ExitCode.DONE, "ingest /in -o /drift");
    List<Set<String>> before = hosts("/drift", 0);
    String shard = "/drift/" + manifest("/drift").images().get(0).shards().get(2).file();
    byte[] bytes = testbed.read(shard);
    testbed.hdfs().delete(new Path(shard), false);
    testbed.put(
        shard, bytes, NODES.stream().filter(n -> !before.get(2).contains(n)).findFirst().get());

    assertThat(run(ExitCode.FAILED, "verify /drift")).contains("misplaced: ", shard, "--repair");

    CompletableFuture<String> repair =
        CompletableFuture.supplyAsync(() -> run(ExitCode.DONE, "verify /drift --repair"));
    while (!repair.isDone()) {
      assertThat(testbed.hdfs().getFileStatus(new Path(shard)).getLen()).isEqualTo(bytes.length);
      Thread.sleep(2);
    }
    assertThat(repair.get()).contains("Moved 1 file.");
    assertThat(hosts("/drift", 0)).isEqualTo(before);
    assertThat(testbed.read(shard)).isEqualTo(bytes);
    assertThat(testbed.list("/drift")).containsExactly("0001.shards", "manifest.json");

    bytes[bytes.length - 1] ^= 1;
    try (OutputStream out = testbed.hdfs().create(new Path(shard))) {
      out.write(bytes);
    }
    assertThat(run(ExitCode.FAILED, "verify /drift --repair")).contains("damaged: ", "checksum");
  }

  @Test
  void framesArePackedIntoSingleBlocks() throws IOException {
    for (int i = 10; i < 30; i++) {
      StoredImage frame = StoredImage.random(200, 150, 1, SampleType.FLOAT32, i);
      byte[] bytes = Files.readAllBytes(frame.write(folder.resolve("frame.fits")));
      testbed.put("/small/f" + i + ".fits", bytes, "node2");
    }

    assertThat(run(ExitCode.DONE, "ingest /small -o /packs --pack"))
        .contains("20 images in 3 packs");

    for (Piece pack : manifest("/packs").packs()) {
      assertThat(blocks("/packs/" + pack.file())).hasSize(1);
    }
    assertThat(samples("/packs/f23.fits")).isEqualTo(samples("/small/f23.fits"));
  }

  @Test
  void anOrdinaryUserFindsTheNodes() throws Exception {
    Path scratch = testbed.hdfs().makeQualified(new Path("/open"));
    testbed.hdfs().mkdirs(scratch);
    testbed.hdfs().setPermission(scratch, FsPermission.valueOf("drwxrwxrwx"));
    PrivilegedExceptionAction<List<String>> probe =
        () ->
            Cluster.of(scratch, testbed.conf()).orElseThrow().probeNodes(scratch, 99).stream()
                .map(node -> node.host())
                .toList();
    assertThat(UserGroupInformation.createRemoteUser("guest").doAs(probe)).isEqualTo(NODES);
  }
}
