package io.skytile.cli.dist;

import static org.assertj.core.api.Assertions.assertThat;

import io.skytile.cli.cluster.Command;
import io.skytile.cli.cluster.Testbed;
import io.skytile.cli.testing.SampleFiles;
import io.skytile.formats.testing.Shared;
import io.skytile.solvers.testing.Cubes;
import io.skytile.tiling.Raster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive that "mvn package" has built, unpacked read-only in a folder with spaces. */
class DistributionIT {
  @TempDir static Path folder;
  private static String version;
  private static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    try (JarFile jar = new JarFile(Testbed.JAR.toFile())) {
      version = jar.getManifest().getMainAttributes().getValue("Implementation-Version");
    }
    Path place = Files.createDirectory(folder.resolve("my tools"));
    Shared.run(
        "tar", "-xzf", Testbed.JAR.resolveSibling("skytile-" + version + ".tar.gz"), "-C", place);
    assertThat(place.toFile().list()).containsExactly("skytile-" + version);
    home = place.resolve("skytile-" + version);
    Shared.run("chmod", "-R", "a-w", home);
    Files.createSymbolicLink(folder.resolve("link"), home.resolve("bin/skytile"));
  }

  @AfterAll
  static void allowDeletion() throws Exception {
    Shared.run("chmod", "-R", "u+w", home);
  }

  @Test
  @Tag("long")
  void runsTheDemoThroughALinkAndWritesOnlyToTheUsersCache() throws Exception {
    List<Path> before = filesIn(home);
    Path cache = folder.resolve("my cache");

    Command demo = launch(cache, "demo", "-o", folder.resolve("demo")).succeed();
    List<Path> cached = filesIn(cache);

    assertThat(demo.err().lines()).allMatch(line -> line.contains("%") || line.contains("plain"));
    assertThat(folder.resolve("demo/preview.png")).isNotEmptyFile();
    assertThat(filesIn(home)).isEqualTo(before);
    Path archive =
        cached.stream().filter(f -> f.toString().matches(".*\\.(jsa|aot)")).findAny().orElseThrow();
    Object made = Files.getLastModifiedTime(archive);
    assertThat(launch(cache, "--version").succeed().out()).isEqualTo("skytile " + version + "\n");
    assertThat(Files.getLastModifiedTime(archive)).isEqualTo(made);
  }

  @Test
  void runsWhereThereCanBeNoCacheAndSaysWhereTheTestbedIs() throws Exception {
    Command testbed = launch(Path.of("/dev/null"), "testbed", "start", folder.resolve("cluster"));
    assertThat(testbed.endWith(1).err()).hasLineCount(1).contains("in a checkout");
  }

  @Test
  void theFlightRecorderRunsWithoutTheClassDataArchive() throws Exception {
    Path cache = folder.resolve("unused cache");
    Path recording = folder.resolve("run.jfr");
    Map<String, String> environment =
        Map.of(
            "XDG_CACHE_HOME",
            cache.toString(),
            "SKYTILE_OPTS",
            "-XX:StartFlightRecording=filename=" + recording);

    Command.start(environment, List.of(folder.resolve("link")), "--version").succeed();

    assertThat(recording).isNotEmptyFile();
    assertThat(cache.resolve("skytile")).isEmptyDirectory();
  }

  @Test
  void completesCommandsAndOptions() throws Exception {
    assertThat(completion("skytile", "extr")).isEqualTo("extract");
    assertThat(completion("skytile", "scdl", "train", "--ato")).isEqualTo("--atoms");
  }

  @Test
  void theNoticesNameEveryJar() throws IOException {
    List<String> notices = Files.readAllLines(home.resolve("THIRD-PARTY.txt"));
    assertThat(home.resolve("lib").toFile().list())
        .isNotEmpty()
        .allMatch(jar -> jar.startsWith("skytile-") || notices.contains(jar));
    assertThat(home.resolve("licenses/EPSG.txt")).content().contains("IOGP", "Terms of Use");
    assertThat(List.of("LICENSE", "NOTICE")).allMatch(name -> Files.exists(home.resolve(name)));
  }

  @Test
  void theExampleProjectsOperationGivesEachPixelItsRange() throws Exception {
    Path project = home.resolve("examples/tile-operation");
    assertThat(project.resolve("pom.xml")).content().contains("<skytile.version>" + version + "<");
    SampleFiles.make(folder, "frame.fits");
    Command.start(
            Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
            List.of(
                Testbed.JAVA, "@" + home.resolve("conf/jvm.options"), "-XX:TieredStopAtLevel=1"),
            List.of("-cp", compile(project) + ":" + home + "/lib/*", "example.LocalRange"),
            List.of(folder.resolve("frame.fits"), folder.resolve("range.fits")))
        .succeed();

    Raster frame = Cubes.read(folder.resolve("frame.fits"));
    DoubleSummaryStatistics around =
        IntStream.range(0, 9)
            .mapToDouble(i -> frame.get(37 + i % 3, 39 + i / 3))
            .summaryStatistics();
    assertThat(Cubes.read(folder.resolve("range.fits")).get(38, 40))
        .isEqualTo((float) (around.getMax() - around.getMin()));
  }

  @Test
  @Tag("long")
  void itsJarRunsAJobOnTheTestbed() throws Exception {
    SampleFiles.make(folder, "scene.fits");
    try (Testbed testbed = Testbed.start(folder.resolve("yarn"), "--nodes", "1")) {
      testbed.put("/scene.fits", Files.readAllBytes(folder.resolve("scene.fits")), "node1");
      Path jar = home.resolve("skytile.jar");
      testbed.bin("yarn", "jar", jar, "extract", "/scene.fits", "-o", "/catalog.csv").succeed();
      assertThat(testbed.read("/catalog.csv")).asString().hasLineCount(1 + 4);
    }
  }

  private static String compile(Path project) {
    String classes = folder.resolve("classes").toString();
    String[] jars = home.resolve("lib").toFile().list();
    String path = String.join(":", Stream.of(jars).map(jar -> home + "/lib/" + jar).toList());
    String source = project.resolve("src/main/java/example/LocalRange.java").toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", path, "-d", classes, source))
        .isZero();
    return classes + ":" + project.resolve("src/main/resources");
  }

  private static Command launch(Path cache, Object... words) throws IOException {
    Map<String, String> environment =
        Map.of("XDG_CACHE_HOME", cache.toString(), "JAVA_HOME", System.getProperty("java.home"));
    return Command.start(environment, List.of(folder.resolve("link")), words);
  }

  private static String completion(String... words) throws Exception {
    String script =
        """
        source "$0"
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*
        _complete_skytile
        echo "${COMPREPLY[@]}"
        """;
    List<Object> bash = List.of("bash", "-c", script, home.resolve("completion/skytile.bash"));
    return Command.start(Map.of(), bash, List.of(words)).succeed().out().strip();
  }

  private static List<Path> filesIn(Path top) throws IOException {
    try (Stream<Path> files = Files.walk(top)) {
      return files.sorted().toList();
    }
  }
}
