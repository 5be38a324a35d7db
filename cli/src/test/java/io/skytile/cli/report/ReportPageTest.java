package io.skytile.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.skytile.cli.Cli;
import io.skytile.cli.cluster.Browser;
import io.skytile.cli.run.LocalDriver;
import io.skytile.cli.run.Session;
import io.skytile.formats.testing.Shared;
import io.skytile.solvers.internal.demo.SyntheticFrames;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.Window;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportPageTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)> \"é\" & <!--";
  private static final int BAR_COLOUR = 0xff3d7fc4;

  @TempDir Path folder;

  @Test
  void aBrowserShowsAnExtractionWithItsNamesAsText() throws Exception {
    Path survey = Files.createDirectory(folder.resolve("survey"));
    for (int i = 0; i < 3; i++) {
      frame(survey.resolve(i + (i == 1 ? MARKUP.replace("é", "e") : "") + ".fits"), 10 + 20 * i);
    }
    Files.writeString(survey.resolve("<script>bad.fits"), "no image");
    Path page = folder.resolve("run.html");

    run(3, "extract", survey, "-o", folder.resolve("c.csv"), "--report", page);

    long rows =
        Files.readAllLines(folder.resolve("c.csv")).stream()
            .filter(row -> row.contains("/2.fits"))
            .count();
    String html = Files.readString(page);
    assertThat(section(html, "sources"))
        .contains("/2.fits</td><td class=\"number\">0</td><td class=\"number\">" + rows + "<");
    assertThat(section(html, "locality")).contains("1 of 1 task ran on a host of their data");
    assertThat(pictures(html))
        .hasSize(3)
        .allMatch(png -> png.getWidth() == 300 && png.getHeight() == 200);
    assertThat(html).doesNotContainPattern("(src|href)=\"(?!data:|#)");

    Shared.require(
        Browser.isInstalled(), "all passed but the page in a browser: chromium is not installed");
    Path picture = Browser.picture("report-page");
    String dom = Browser.render(page.toUri().toString(), folder, picture, 2200);
    assertThat(section(dom, "sources"))
        .contains("1&lt;img src=x onerror=alert(1)&gt; \"e\" &amp; &lt;!--.fits</td>");
    assertThat(section(dom, "skipped")).contains("&lt;script&gt;bad.fits</td><td>it is not a FITS");
    assertThat(dom).doesNotContain("<script", "<img src=\"x\"").contains("id=\"figures\"");
    BufferedImage screen = ImageIO.read(picture.toFile());
    assertThat(pixels(screen, rgb -> rgb == BAR_COLOUR)).as("bars").isGreaterThan(50_000);
    assertThat(pixels(screen, rgb -> (rgb & 0x808080) == 0)).as("dark sky").isGreaterThan(80_000);
  }

  @Test
  void anImageCommandShowsItsInputAndItsResult() throws IOException {
    Path input = frame(folder.resolve("in.fits"), 20);
    Path page = folder.resolve("run.HTML");

    run(0, "convert", input, folder.resolve("out.tif"), "--report", page);

    String html = Files.readString(page);
    assertThat(section(html, "previews"))
        .contains("in.fits</b><br>input, 600", "out.tif</b><br>result, 600");
    assertThat(pictures(html)).hasSize(2);
    assertThat(section(html, "skipped")).contains("None.");
  }

  @Test
  void thePageStaysSmallForAWholeArchive() throws IOException {
    List<Outcome.Frame> frames = new ArrayList<>();
    List<Map<String, String>> skipped = new ArrayList<>();
    Timeline timeline = new Timeline(0);
    for (int i = 0; i < 200_000; i++) {
      frames.add(
          new Outcome.Frame("/archive/" + MARKUP + i + ".fits", 0, i == 77_777 ? 0 : 500 + i % 90));
      skipped.add(Map.of("file", "/archive/bad-" + i + ".fits", "cause", "it is empty"));
      timeline.add(100L * i, 100L * i + 200, 30_000_000);
    }
    PageData data =
        new PageData(
            MARKUP, timeline.until(20_000_100), List.of(), FrameCounts.of(frames), List.of());

    String html =
        ReportPage.of(Map.of("command", MARKUP, "skipped", skipped, ReportPage.DATA_KEY, data));

    assertThat(html.length()).isLessThan(600_000);
    assertThat(html)
        .doesNotContain("<img", "<!--")
        .contains("77777.fits</td>", "And 195000 more", "300 MB/s read at");
  }

  @Test
  void theTimelineLosesNoByteAsItsStepsGrow() {
    Timeline timeline = new Timeline(1000);
    timeline.add(1000, 1000, 1_000_000);
    timeline.add(2000, 65_000, 63_000_000);

    PageData.Activity activity = timeline.until(100_000);

    double megabytes =
        activity.megabytesPerSecond().stream()
            .mapToDouble(rate -> rate * activity.stepSeconds())
            .sum();
    assertThat(megabytes).isCloseTo(64, within(1e-9));
    assertThat(activity.tasks().get(20)).isEqualTo(1);
    assertThat(activity.tasks()).last().isEqualTo(0.0);
  }

  private static Path frame(Path file, int sources) throws IOException {
    SyntheticSky sky = new SyntheticSky(600, 400, sources, sources);
    SyntheticFrames.write(
        new Configuration(),
        new org.apache.hadoop.fs.Path("file", null, file.toString()),
        new Window(0, 0, 600, 400),
        0,
        sky::render);
    return file;
  }

  private static void run(int exitCode, Object... words) {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(said, true, UTF_8);
    List<String> arguments = Arrays.stream(words).map(Object::toString).toList();
    int code = Cli.run(new Session(arguments, new LocalDriver(), out, out, false));
    assertThat(code).as(said.toString(UTF_8)).isEqualTo(exitCode);
  }

  private static String section(String html, String id) {
    int start = html.indexOf("<section id=\"" + id + "\"");
    return html.substring(start, html.indexOf("</section>", start));
  }

  private static List<BufferedImage> pictures(String html) throws IOException {
    List<BufferedImage> pictures = new ArrayList<>();
    for (Matcher png = Pattern.compile("base64,([^\"]+)").matcher(html); png.find(); ) {
      pictures.add(
          ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(png.group(1)))));
    }
    return pictures;
  }

  private static long pixels(BufferedImage image, IntPredicate colour) {
    int width = image.getWidth();
    return Arrays.stream(image.getRGB(0, 0, width, image.getHeight(), null, 0, width))
        .filter(colour)
        .count();
  }
}
