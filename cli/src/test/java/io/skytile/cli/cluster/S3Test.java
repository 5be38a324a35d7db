package io.skytile.cli.cluster;

import static io.skytile.cli.cluster.S3Server.BUCKET;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.skytile.cli.testing.Run;
import io.skytile.formats.internal.store.OutputLock;
import io.skytile.formats.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.EtagSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands from and to a real S3 server, through Hadoop's own connector. */
class S3Test {
  private static final int FRAMES = 2;

  @TempDir static Path folder;
  private static S3Server s3;

  @BeforeAll
  static void upload() throws Exception {
    s3 = S3Server.start(folder.resolve("server"));
    for (int i = 0; i < FRAMES; i++) {
      put("frames/f" + i + ".fits", Survey.exposure(i));
    }
  }

  private static void put(String name, byte[] bytes) throws IOException {
    s3.put(name, bytes);
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), bytes);
  }

  @AfterAll
  static void stop() throws Exception {
    if (s3 != null) {
      s3.close();
    }
  }

  private static List<String> words(String line) {
    List<String> words = new ArrayList<>(List.of(line.replace("~", BUCKET).split(" ")));
    words.addAll(s3.options());
    return words;
  }

  /** A tilde stands for the bucket. */
  private static Run onS3(String line) {
    return Run.of(words(line));
  }

  private static void assertAsLocal(String name) throws IOException {
    assertThat(content(name, s3.read(name)))
        .as(name)
        .isNotEmpty()
        .isEqualTo(content(name, Files.readAllBytes(folder.resolve(name))));
  }

  /** A file without the places of its inputs, and so an image without its header. */
  private static byte[] content(String name, byte[] file) {
    String text = new String(file, ISO_8859_1);
    if (name.endsWith(".fits")) {
      int end = text.indexOf("END" + " ".repeat(77));
      return text.substring((end / 2880 + 1) * 2880).getBytes(ISO_8859_1);
    }
    return text.replace(BUCKET, "").replace(folder.toString(), "").getBytes(ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource({
    "extract ~/frames -o ~/a/c.csv, a/c.csv",
    "coadd ~/frames -o ~/b/deep.fits, b/deep.fits",
    "filter mean ~/frames -o ~/c/, c/f1.fits",
    "pipe filter mean ~/frames ! coadd -o ~/d/deep.fits ! extract -o ~/d/c.csv, d/c.csv"
  })
  void aCommandGivesItsLocalResultAndThenHasNothingToDo(String line, String result)
      throws IOException {
    Run.in(folder, line).ends(0);
    onS3(line + " --resume").ends(0);

    assertAsLocal(result);
    onS3(line + " --resume").ends(0, "Nothing to do");
    onS3(line).ends(1, "already exists");
    assertThat(s3.objects(result.substring(0, 1))).noneMatch(name -> name.contains("/.skytile-"));
  }

  @Tag("long")
  @Test
  void aLargeImageIsSplitAndReadByRangeAndUploadedInParts() throws IOException {
    put("mosaic.fits", Survey.mosaic());
    String line = "filter mean ~/mosaic.fits -o ~/mean.fits";
    Path file = folder.resolve("mean.json");
    Run.in(folder, line).ends(0);
    long before = s3.bytesFetched();
    onS3(line + " --report " + file).ends(0);
    long fetched = s3.bytesFetched() - before;

    assertAsLocal("mean.fits");
    JsonNode report = Survey.report(file);
    assertThat(report.get("tasks").asInt()).isGreaterThanOrEqualTo(12);
    assertThat(report.get("remoteBytesRead")).isEqualTo(report.get("bytesRead"));
    // The input once, and the parts of the output once.
    long size = Files.size(folder.resolve("mosaic.fits"));
    assertThat(fetched).as(report.toString()).isBetween(2 * size - 10_000, 5 * size / 2);
    var status = (EtagSource) s3.fs().getFileStatus(S3Server.path("mean.fits"));
    assertThat(status.getEtag()).as("the tag of an upload in parts").contains("-3");
    assertThat(new String(s3.read("mean.fits"), ISO_8859_1) + report)
        .contains("fs.s3a.secret.key=hidden")
        .doesNotContain(S3Server.SECRET);
  }

  @Tag("long")
  @Test
  void resumeTakesInNewFilesAndRefusesAnEditedResult() throws IOException {
    String line = "filter mean ~/night -o ~/means/ --resume";
    put("night/a.fits", Survey.frame(1));
    onS3(line).ends(0);
    put("night/b c+d%20é.fits", Survey.frame(2));
    put("night/cut.fits", Arrays.copyOf(Survey.frame(3), 9000));

    onS3(line).ends(3, "1 input was done earlier", BUCKET + "/night/cut.fits");
    assertThat(s3.list("means")).containsExactly("a.fits", "b c+d%20é.fits");
    s3.put("means/a.fits", new byte[5]);
    onS3(line).ends(1, "means/a.fits: it already exists");
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "extract ~/many -o ~/k1/c.csv, k1/.c.csv.ledger, k1/c.csv",
    "filter mean ~/many -o ~/k2/, .k2.ledger, k2/f0.fits",
    "coadd ~/many -o ~/k3/deep.fits, k3/.deep.fits.ledger, k3/deep.fits",
    "pipe filter mean ~/many ! extract -o ~/k4/c.csv, k4/.c.csv.ledger, k4/c.csv"
  })
  void aKilledRunIsResumed(String line, String ledger, String result) throws Exception {
    for (int i = s3.list("many").size(); i < 20; i++) {
      put("many/f" + i + ".fits", Survey.exposure(i));
    }
    Run.in(folder, line).ends(0);
    boolean keepsInputs = !line.startsWith("coadd");
    String classPath = System.getProperty("java.class.path") + ":" + S3Server.CONNECTOR + "/*";
    Command first =
        Command.start(
            Map.of(),
            List.of(Testbed.JAVA, "@" + Shared.ROOT.resolve("conf/jvm.options"), "-cp", classPath),
            "io.skytile.cli.Main",
            words(line + " --threads=1"));
    try {
      String sign = keepsInputs ? "000001.jsonl.more" : "000001.jsonl";
      Command.await(
          "progress",
          () -> {
            assertThat(first.process().isAlive()).as(first.err()).isTrue();
            return s3.list(ledger).stream().filter(sign::equals).findAny();
          });
    } finally {
      first.process().destroyForcibly();
    }
    assertThat(first.exitCode()).isEqualTo(128 + 9);
    assertThat(s3.fs().exists(S3Server.path(result))).isFalse();

    Run second = onS3(line + " --resume").ends(0);
    if (keepsInputs) {
      assertThat(second.out()).contains("done earlier");
    }
    assertAsLocal(result);
    assertThat(s3.objects(ledger)).singleElement().asString().endsWith(".jsonl");
    onS3(line + " --resume").ends(0, "Nothing to do");
  }

  @Test
  void aSecondRunIsRefusedWhileTheFirstLives() throws Exception {
    s3.fs().mkdirs(S3Server.path(".held.csv.ledger"));
    try (OutputLock held =
        OutputLock.acquire(s3.fs().getConf(), S3Server.path(".held.csv.ledger"), "held.csv")) {
      onS3("extract ~/frames -o ~/held.csv")
          .ends(1, "another run (process " + ProcessHandle.current().pid() + ") is writing it");
      held.verify();
    }
    assertThat(s3.list(".held.csv.ledger")).isEmpty();
  }
}
