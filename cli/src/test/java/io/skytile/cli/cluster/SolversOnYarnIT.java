package io.skytile.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.testing.PlacedImages;
import io.skytile.cli.testing.RawNight;
import io.skytile.cli.testing.Run;
import io.skytile.formats.testing.FitsBuilder;
import io.skytile.formats.testing.Shared;
import io.skytile.formats.testing.StoredImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The linear-algebra solvers on a cluster, disturbed or not, must equal embedded runs. */
class SolversOnYarnIT {
  private static final int STAMPS = 120;
  private static final int SIDE = 8;
  private static final int CHECKPOINT_EVERY = 8;

  @TempDir static Path folder;
  private static Testbed testbed;

  @BeforeAll
  static void start() throws Exception {
    testbed = Testbed.start(folder.resolve("testbed"));
    testbed.put("/stamps.fits", cube(1), "node1");
    testbed.put("/psfs.fits", cube(2), "node2");
  }

  @AfterAll
  static void stop() throws Exception {
    testbed.close();
  }

  @Test
  void killedExecutorCostsOnlyTheWorkSinceTheCheckpoint() throws Exception {
    List<String> method = method("--prior=low-rank", "--iterations=32");
    testbed.embedded(method, "-o", "/low-rank.fits").succeed();

    Path report = folder.resolve("executor.json");
    Command job =
        onCluster(method, "/executor.fits", "--max-executors=2", "--report", report.toString());
    awaitCheckpoint(job, "/executor.fits");
    Container.await(testbed, job, Container::hasStartedTasks).kill();
    job.succeed();

    assertThat(job.err()).containsPattern("Went back to iteration [1-9]");
    assertThat(read(report).get("recoveries").asInt()).isPositive();
    assertThat(read(report).get("shuffleBytes").asLong()).isZero();
    // Pixels reach several hundred, and containers may get other OpenBLAS kernels than this host.
    assertThat(pixels("/executor.fits")).containsExactly(pixels("/low-rank.fits"), within(1e-3f));
  }

  @Test
  @Tag("long")
  void killedRunResumes() throws Exception {
    List<String> method = method("--persist=disk", "--iterations=60");
    testbed.embedded(method, "-o", "/sparse.fits").succeed();

    killPartWay(method, "resumed.fits");

    Path report = folder.resolve("resumed.json");
    onCluster(
            method, "/resumed.fits", "--max-executors=1", "--resume", "--report", report.toString())
        .succeed();
    assertThat(read(report).get("resumedFrom").asInt()).isGreaterThanOrEqualTo(CHECKPOINT_EVERY);
    assertThat(pixels("/resumed.fits")).isEqualTo(pixels("/sparse.fits"));
    assertThat(testbed.list("/")).doesNotContain("resumed.fits.checkpoint");
  }

  @Test
  @Tag("long")
  void killedTrainingResumesToTheReferenceValues() throws Exception {
    for (String side : List.of("low", "high")) {
      testbed.put(
          "/" + side + ".npy",
          Files.readAllBytes(Shared.path("data/scdl/jasper_" + side + ".npy")),
          "node3");
    }
    List<String> method =
        List.of(
            "scdl", "train", "--low=/low.npy", "--high=/high.npy", "--atoms=128", "--partitions=3");
    killPartWay(method, "model.fits");

    Path file = folder.resolve("training.json");
    onCluster(method, "/model.fits", "--max-executors=2", "--resume", "--report=" + file).succeed();
    JsonNode report = read(file);
    assertThat(report.get("resumedFrom").asInt()).isBetween(CHECKPOINT_EVERY, 19);
    assertThat(report.get("shuffleBytes").asLong()).isZero();
    JsonNode errors = report.get("errors").get(19);
    assertThat(errors.get(0).asDouble()).isCloseTo(0.0054071, withinPercentage(0.1));
    assertThat(errors.get(1).asDouble()).isCloseTo(0.0073936, withinPercentage(0.1));
  }

  @Test
  @Tag("long")
  void principalComponentsOfACubeInManyBlocks() throws Exception {
    int[] axes = {300, 400, 24};
    int area = axes[0] * axes[1];
    long[] values = new Random(3).longs((long) area * axes[2], -100, 100).toArray();
    // Each band adds noise to the last, which sets the eigenvalues well apart.
    for (int at = area; at < values.length; at++) {
      values[at] += values[at - area];
    }
    testbed.put(
        "/cube.fits",
        new FitsBuilder().image(16, axes, FitsBuilder.samples(16, values), "").bytes(),
        "node1");
    List<String> method = List.of("pca", "/cube.fits", "--components=4");
    testbed.embedded(method, "-o", "/pca.fits", "--model=/pca.json").succeed();
    Path report = folder.resolve("pca-report.json");
    testbed
        .yarnJar(method, "-o", "/pca-yarn.fits", "--model=/pca-yarn.json", "--report=" + report)
        .succeed();

    assertThat(read(report).get("shuffleBytes").asLong()).isZero();
    assertThat(read(report).get("algebra").asText()).isEqualTo("openblas");
    assertThat(eigenvalues("/pca-yarn.json"))
        .containsExactly(eigenvalues("/pca.json"), within(1e-6));
    assertThat(pixels("/pca-yarn.fits"))
        .hasSize(4 * area)
        .containsExactly(pixels("/pca.fits"), within(1e-2f));
  }

  @Test
  @Tag("long")
  void coaddOfFramesOnSeveralNodesShufflesNothing() throws Exception {
    Path frames = PlacedImages.frames(folder.resolve("frames"), 3, 700);
    for (int i = 0; i < 3; i++) {
      String name = "frame-" + i + ".fits";
      testbed.put("/frames/" + name, Files.readAllBytes(frames.resolve(name)), "node" + (i + 1));
    }
    List<String> method = List.of("coadd", "/frames", "--combine=clipped");
    testbed.embedded(method, "-o", "/deep.fits").succeed();
    Path report = folder.resolve("coadd-report.json");
    testbed.yarnJar(method, "-o", "/deep-yarn.fits", "--report=" + report).succeed();

    assertThat(read(report).get("shuffleBytes").asLong()).isZero();
    assertThat(read(report).get("frames").asInt()).isEqualTo(3);
    for (String end : List.of(".fits", ".weight.fits")) {
      assertThat(pixels("/deep-yarn" + end)).isEqualTo(pixels("/deep" + end));
    }
  }

  @Test
  @Tag("long")
  void pipelinesEqualTheirCommandsAlsoAfterAKill() throws Exception {
    new KilledPipelines(folder.resolve("pipelines")).checkOn(testbed);
  }

  private static double[] eigenvalues(String model) throws IOException {
    ObjectMapper json = new ObjectMapper();
    return json.treeToValue(json.readTree(testbed.read(model)).get("eigenvalues"), double[].class);
  }

  private static void killPartWay(List<String> method, String output) throws Exception {
    Command killed = onCluster(method, "/" + output, "--max-executors=1");
    Container executor = Container.await(testbed, killed, Container::hasStartedTasks);
    awaitCheckpoint(killed, "/" + output);
    // The pause keeps the run from finishing before the kill arrives.
    executor.pause();
    testbed.bin("yarn", "application", "-kill", killed.applicationId()).succeed();
    executor.kill();
    assertThat(killed.exitCode()).isNotZero();
    assertThat(testbed.list("/")).doesNotContain(output);
  }

  private static List<String> method(String choice, String iterations) {
    return List.of(
        "deconvolve",
        "/stamps.fits",
        "--psf=/psfs.fits",
        "--tolerance=0",
        "--partitions=2",
        choice,
        iterations);
  }

  private static Command onCluster(List<String> method, String output, String... options)
      throws IOException {
    return testbed.yarnJar(
        method,
        "-o",
        output,
        "--executor-cores=1",
        "--checkpoint-every=" + CHECKPOINT_EVERY,
        List.of(options));
  }

  private static void awaitCheckpoint(Command job, String output) throws Exception {
    Command.await(
        "a checkpoint",
        () -> {
          assertThat(job.process().isAlive()).as("ended early:%n%s", job.err()).isTrue();
          return Optional.of(testbed.list(output + ".checkpoint"))
              .filter(names -> names.contains("checkpoint.json"));
        });
  }

  private static JsonNode read(Path report) throws IOException {
    return new ObjectMapper().readTree(report.toFile());
  }

  private static float[] pixels(String file) throws IOException {
    byte[] bytes = StoredImage.read(testbed.conf(), new org.apache.hadoop.fs.Path(file)).samples();
    float[] pixels = new float[bytes.length / Float.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(pixels);
    return pixels;
  }

  /** Noise with a peak in the middle of each plane. */
  private static byte[] cube(long seed) {
    long[] values = new Random(seed).longs(STAMPS * SIDE * SIDE, 0, 10).toArray();
    for (int at = SIDE / 2 * (SIDE + 1); at < values.length; at += SIDE * SIDE) {
      values[at] += 300;
    }
    int[] axes = {SIDE, SIDE, STAMPS};
    return new FitsBuilder().image(16, axes, FitsBuilder.samples(16, values), "").bytes();
  }

  @Test
  @Tag("long")
  void calibrationOfFramesInSeveralBlocksEqualsThatOnOneMachine() throws Exception {
    Path raw = folder.resolve("raw");
    RawNight.write(raw, 1500, 800);
    List<Path> frames;
    try (Stream<Path> files = Files.list(raw)) {
      frames = files.sorted().toList();
    }
    for (int i = 0; i < frames.size(); i++) {
      testbed.put(
          "/raw/" + frames.get(i).getFileName(),
          Files.readAllBytes(frames.get(i)),
          "node" + (i % 3 + 1));
    }
    Run.in(folder, "calibrate ~/raw -o ~/clean/ --cosmic-rays --save-masters ~/masters").ends(0);
    Path report = folder.resolve("calibrate.json");

    testbed
        .yarnJar(
            "calibrate",
            "/raw",
            "-o",
            "/clean/",
            "--cosmic-rays",
            "--save-masters=/masters",
            "--report=" + report)
        .succeed();

    assertThat(read(report).get("shuffleBytes").asLong()).isZero();
    assertThat(testbed.list("/")).noneMatch(name -> name.startsWith(".skytile-"));
    assertThat(
            testbed
                .hdfs()
                .getFileBlockLocations(
                    new org.apache.hadoop.fs.Path("/raw/science1.fits"), 0, 1L << 30))
        .hasSizeGreaterThan(1);
    for (String name :
        List.of("clean/science1.fits", "clean/science2.fits", "masters/master_flat_r.fits")) {
      Path copy = Files.write(folder.resolve("copy.fits"), testbed.read("/" + name));
      assertThat(Arrays.deepEquals(RawNight.images(copy), RawNight.images(folder.resolve(name))))
          .as(name)
          .isTrue();
    }
  }
}
