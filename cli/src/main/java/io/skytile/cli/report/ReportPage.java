package io.skytile.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.skytile.cli.report.BarChart.Bar;
import io.skytile.solvers.internal.Listing;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A run's report as one page. It has no script, and its policy lets it load nothing. */
public final class ReportPage {
  /** The key among the figures that holds the {@link PageData}. */
  public static final String DATA_KEY = "page";

  private static final int SKIPPED_SHOWN = 5000;
  private static final int WARNINGS_SHOWN = 200;
  private static final int TALL = 260;
  private static final int SHORT = 180;
  private static final double MB = 1e6;
  private static final Set<String> SHOWN_ELSEWHERE =
      Set.of(DATA_KEY, "command", "skipped", "warnings");

  private final JsonNode figures;
  private final PageData data;
  private final StringBuilder html = new StringBuilder();

  private ReportPage(Map<String, Object> report) {
    ObjectMapper json = new ObjectMapper();
    figures = json.valueToTree(report);
    data = json.convertValue(figures.get(DATA_KEY), PageData.class);
  }

  public static String of(Map<String, Object> report) throws IOException {
    ReportPage page = new ReportPage(report);
    page.opening();
    if (page.figures.has(QualityList.KEY)) {
      page.section("quality", "Quality", QualitySection.of(page.figures.get(QualityList.KEY)));
    }
    page.section("throughput", "Throughput over time", page.throughput());
    page.section("locality", "Locality", page.locality());
    page.section("sources", "Sources per frame", page.sources());
    page.section("previews", "Previews", page.previews());
    page.section("skipped", "Skipped files", page.skipped());
    page.section("warnings", "Warnings", page.warnings());
    page.section("figures", "Figures", page.otherFigures());
    return page.html + "</body>\n</html>\n";
  }

  /** All that comes before the body. */
  static String head() throws IOException {
    try (InputStream start =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream("head.html"))) {
      return new String(start.readAllBytes(), UTF_8);
    }
  }

  private void opening() throws IOException {
    html.append(head())
        .append("<body>\n<h1>skytile report</h1>\n<p><code id=\"command\">")
        .append(Html.escape(figures.path("command").asText()))
        .append("</code></p>\n")
        .append(Html.paragraph(data.summary()));
    int skipped = figures.path("skipped").size();
    if (skipped > 0) {
      html.append("<p class=\"alert\"><a href=\"#skipped\">")
          .append(Listing.counted(skipped, "file"))
          .append(" skipped</a></p>\n");
    }
  }

  private void section(String id, String title, String content) {
    html.append("<section id=\"%s\">\n<h2>%s</h2>\n%s</section>\n".formatted(id, title, content));
  }

  private String throughput() {
    double megabytes = figures.path("bytesRead").asDouble() / MB;
    double seconds = figures.path("seconds").asDouble();
    return Html.paragraph(
            "%s MB read in %s s: %s MB/s, start-up included."
                .formatted(
                    Html.number(megabytes), Html.number(seconds), Html.number(megabytes / seconds)))
        + overTime("MB/s read", data.activity().megabytesPerSecond()).svg(TALL)
        + overTime("tasks running", data.activity().tasks()).svg(SHORT);
  }

  private BarChart overTime(String title, List<Double> means) {
    double seconds = data.activity().stepSeconds() * means.size();
    int unit = seconds < 600 ? 1 : seconds < 36_000 ? 60 : 3600;
    String unitName = unit == 1 ? "seconds" : unit == 60 ? "minutes" : "hours";
    double step = data.activity().stepSeconds() / unit;
    List<Bar> bars = new ArrayList<>();
    for (double mean : means) {
      String note =
          Html.number(mean)
              + " "
              + title
              + " at "
              + Html.number(bars.size() * step)
              + " "
              + unitName;
      bars.add(Bar.of(mean, note));
    }
    return new BarChart(unitName + " since the start", title, step, 0, bars);
  }

  private String locality() {
    if (data.hosts().isEmpty()) {
      return Html.paragraph("No task read a file.");
    }
    List<List<Object>> rows = new ArrayList<>();
    for (PageData.Host host : data.hosts()) {
      rows.add(
          List.of(
              host.name(),
              host.tasks(),
              host.localTasks(),
              host.bytes() / MB,
              host.remoteBytes() / MB));
    }
    long tasks = figures.path("tasks").asLong();
    long local = figures.path("nodeLocalTasks").asLong();
    return "<meter max=\"%d\" value=\"%d\" aria-label=\"local tasks\"></meter>\n"
            .formatted(tasks, local)
        + Html.paragraph(
            "%d of %s ran on a host of their data. %s MB came from other hosts."
                .formatted(
                    local,
                    Listing.counted(tasks, "task"),
                    Html.number(figures.path("remoteBytesRead").asDouble() / MB)))
        + Html.table(
            List.of("Host", "Tasks", "Local tasks", "MB read", "MB from other hosts"), rows);
  }

  private String sources() {
    FrameCounts counts = data.frames();
    if (counts.frames() == 0) {
      return Html.paragraph("This run extracted no sources.");
    }
    int perBar = counts.groups().get(0).frames();
    boolean latestOnly = figures.path("images").asLong() > counts.frames();
    String text =
        (latestOnly ? "The latest " : "")
            + Listing.counted(counts.frames(), "frame")
            + ", with a median of "
            + Listing.counted(counts.median(), "source")
            + (perBar == 1
                ? "."
                : ". A bar is the mean of " + perBar + ", and its line their range.")
            + (counts.listed().size() == counts.frames()
                ? ""
                : " The table has those with the fewest and the most.");
    List<Bar> bars = counts.groups().stream().map(ReportPage::bar).toList();
    List<List<Object>> rows =
        counts.listed().stream()
            .map(frame -> List.<Object>of(frame.file(), frame.hdu(), frame.sources()))
            .toList();
    return Html.paragraph(text)
        + new BarChart("frames, in the catalogue's order", "sources", perBar, 1, bars).svg(TALL)
        + Html.table(List.of("File", "HDU", "Sources"), rows);
  }

  private static Bar bar(FrameCounts.Group group) {
    String note =
        group.frames() == 1
            ? group.firstFile() + ": " + group.most()
            : "%s and %d more: %d to %d"
                .formatted(group.firstFile(), group.frames() - 1, group.least(), group.most());
    return new Bar((double) group.least(), group.mean(), (double) group.most(), note);
  }

  private String previews() {
    if (data.previews().isEmpty()) {
      return Html.paragraph("This run has no image to show.");
    }
    StringBuilder gallery = new StringBuilder("<div class=\"gallery\">\n");
    for (PageData.Preview preview : data.previews()) {
      String name = Html.escape(preview.file().substring(preview.file().lastIndexOf('/') + 1));
      gallery.append(
          "<figure><img src=\"data:image/png;base64,%s\" alt=\"%s\" title=\"%s\">"
              .formatted(Html.escape(preview.png()), name, Html.escape(preview.file())));
      gallery.append(
          "<figcaption><b>%s</b><br>%s</figcaption></figure>\n"
              .formatted(name, Html.escape(preview.caption())));
    }
    return gallery + "</div>\n";
  }

  private String skipped() {
    return firstRows(
        figures.path("skipped"),
        SKIPPED_SHOWN,
        List.of("File", "Cause"),
        skip -> List.of(skip.path("file").asText(), skip.path("cause").asText()));
  }

  private String warnings() {
    return firstRows(
        figures.path("warnings"),
        WARNINGS_SHOWN,
        List.of("Warning"),
        line -> List.of(line.asText()));
  }

  private static String firstRows(
      JsonNode items, int most, List<String> heads, Function<JsonNode, List<Object>> row) {
    if (items.isEmpty()) {
      return Html.paragraph("None.");
    }
    int shown = Math.min(most, items.size());
    String table =
        Html.table(heads, IntStream.range(0, shown).mapToObj(items::get).map(row).toList());
    return shown == items.size()
        ? table
        : table
            + Html.paragraph(
                "And " + (items.size() - shown) + " more, which standard error names.");
  }

  /** Lists, such as a value for each iteration, are for the JSON report. */
  private String otherFigures() {
    List<List<Object>> rows = new ArrayList<>();
    figures
        .fieldNames()
        .forEachRemaining(
            key -> {
              JsonNode value = figures.get(key);
              if (!SHOWN_ELSEWHERE.contains(key) && !value.isArray()) {
                rows.add(List.of(key, value.isValueNode() ? value.asText() : value.toString()));
              }
            });
    return Html.table(List.of("Key", "Value"), rows);
  }
}
