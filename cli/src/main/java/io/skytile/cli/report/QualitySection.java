package io.skytile.cli.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.skytile.cli.report.BarChart.Bar;
import io.skytile.solvers.internal.run.FrameQuality.Figure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.StreamSupport;

/** Shows a {@link QualityList} on the page, with the frames that stand out first. */
final class QualitySection {
  private static final int MOST_ROWS = 1000;
  private static final int MOST_BARS = 200;
  private static final int CHART_HEIGHT = 180;
  private static final List<String> HEADS =
      List.of(
          "File",
          "HDU",
          "Sky",
          "Noise",
          "Seeing, px",
          "Seeing, \u2033",
          "Ellipticity",
          "Depth, mag",
          "Masked, %");

  private QualitySection() {}

  static String of(JsonNode list) {
    List<JsonNode> frames = StreamSupport.stream(list.spliterator(), false).toList();
    long outliers = frames.stream().filter(QualitySection::standsOut).count();
    String text =
        (outliers == 0
                ? "No frame stands out"
                : outliers
                    + " of "
                    + frames.size()
                    + (outliers == 1 ? " frames stands out" : " frames stand out"))
            + " from the others of the same filter and exposure time; that takes at least four."
            + " Depth is that of a star at 5\u03c3, on the catalogue's zero point."
            + (frames.size() > MOST_ROWS ? " The JSON report lists every frame." : "");
    List<List<Object>> rows =
        frames.stream()
            .sorted(Comparator.comparing(frame -> !standsOut(frame)))
            .limit(MOST_ROWS)
            .map(QualitySection::row)
            .toList();
    return Html.paragraph(text) + Html.table(HEADS, rows) + seeing(frames);
  }

  private static boolean standsOut(JsonNode frame) {
    return !frame.path("outliers").isEmpty();
  }

  private static List<Object> row(JsonNode frame) {
    List<Object> row =
        new ArrayList<>(List.of(frame.path("file").asText(), frame.path("hdu").asInt()));
    for (Figure figure : Figure.values()) {
      JsonNode value = frame.path(figure.key());
      String text = "\u2013";
      if (value.isNumber()) {
        text = Html.number((figure == Figure.MASKED_SHARE ? 100 : 1) * value.asDouble());
      }
      boolean marked =
          StreamSupport.stream(frame.path("outliers").spliterator(), false)
              .anyMatch(key -> key.asText().equals(figure.key()));
      row.add(new Html.Reading(text, marked));
    }
    return row;
  }

  private static String seeing(List<JsonNode> frames) {
    String key = Figure.SEEING.key();
    if (frames.size() < 2 || frames.stream().noneMatch(frame -> frame.path(key).isNumber())) {
      return "";
    }
    int perBar = (frames.size() - 1) / MOST_BARS + 1;
    List<Bar> bars = new ArrayList<>();
    for (int from = 0; from < frames.size(); from += perBar) {
      DoubleSummaryStatistics widths =
          frames.subList(from, Math.min(frames.size(), from + perBar)).stream()
              .filter(frame -> frame.path(key).isNumber())
              .mapToDouble(frame -> frame.path(key).asDouble())
              .summaryStatistics();
      String file = frames.get(from).path("file").asText();
      bars.add(
          widths.getCount() == 0
              ? Bar.of(0, file)
              : new Bar(
                  widths.getMin(),
                  widths.getAverage(),
                  widths.getMax(),
                  file + ": " + Html.number(widths.getAverage())));
    }
    return new BarChart("frames, in the catalogue's order", "seeing, pixels", perBar, 1, bars)
        .svg(CHART_HEIGHT);
  }
}
