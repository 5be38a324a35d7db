package io.skytile.solvers.internal.photometry;

import io.skytile.solvers.internal.plot.LineChart;
import io.skytile.solvers.internal.plot.Pictures;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Draws a chart of flux against time for each of a few positions. */
final class LightCurves {
  private static final int CHARTS_IN_ROW = 3;

  /** One measurement. It waits in the ledger as text, so that a resumed run has it too. */
  record Point(int id, double mjd, double flux, double error, boolean flagged) {
    String text() {
      return id + " " + mjd + " " + flux + " " + error + " " + flagged;
    }

    static Point parse(String text) {
      String[] words = text.split(" ", -1);
      return new Point(
          Integer.parseInt(words[0]),
          Double.parseDouble(words[1]),
          Double.parseDouble(words[2]),
          Double.parseDouble(words[3]),
          Boolean.parseBoolean(words[4]));
    }
  }

  private LightCurves() {}

  /** Unless every point has a time, each curve's points stand in the order of their frames. */
  static byte[] png(List<Integer> ids, List<Point> points, String unit) throws IOException {
    boolean timed =
        !points.isEmpty() && points.stream().noneMatch(each -> Double.isNaN(each.mjd()));
    double day = Math.floor(points.stream().mapToDouble(Point::mjd).min().orElse(0));
    String time = timed ? String.format(Locale.ROOT, "MJD - %.0f", day) : "frame";
    List<BufferedImage> charts = new ArrayList<>();
    for (int id : ids) {
      List<Point> curve = points.stream().filter(point -> point.id() == id).toList();
      String title = "ID " + id + (curve.isEmpty() ? " lies on no frame" : "");
      LineChart chart = new LineChart(title, time, "flux (" + unit + ")");
      for (boolean flagged : List.of(false, true)) {
        List<LineChart.Measured> marks =
            IntStream.range(0, curve.size())
                .filter(i -> curve.get(i).flagged() == flagged)
                .mapToObj(i -> mark(curve.get(i), timed ? curve.get(i).mjd() - day : i + 1))
                .toList();
        if (!flagged || !marks.isEmpty()) {
          chart.addPoints(flagged ? "flagged" : "clean", marks);
        }
      }
      charts.add(chart.draw());
    }
    return Pictures.png(Pictures.grid(charts, CHARTS_IN_ROW));
  }

  private static LineChart.Measured mark(Point point, double time) {
    return new LineChart.Measured(time, point.flux(), point.error());
  }
}
