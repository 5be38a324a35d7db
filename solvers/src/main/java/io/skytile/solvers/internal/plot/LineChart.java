package io.skytile.solvers.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Lines of values against 1, 2, 3 and so on, or points with error bars. Values that the axis cannot
 * show leave a gap.
 */
public final class LineChart {
  public static final int HEIGHT = 440;

  private static final int WIDTH = 660;
  private static final int LEFT = 120;
  private static final int RIGHT = WIDTH - 30;
  private static final int TOP = 44;
  private static final int BOTTOM = HEIGHT - 58;
  private static final int MOST_MARKERS = 60;

  /** Told apart with any colour vision. */
  private static final Color[] COLOURS = {
    new Color(0x0072B2), new Color(0xD55E00), new Color(0x009E73), new Color(0xCC79A7)
  };

  private final String title;
  private final String horizontalLabel;
  private final String verticalLabel;
  private final Map<String, double[]> series = new LinkedHashMap<>();
  private final Map<String, List<Measured>> points = new LinkedHashMap<>();
  private boolean logarithmic;

  /** A value at any place of the horizontal axis, and its error, which may be NaN. */
  public record Measured(double at, double value, double error) {
    private DoubleStream ends() {
      return DoubleStream.of(value, value - error, value + error);
    }
  }

  public LineChart(String title, String horizontalLabel, String verticalLabel) {
    this.title = title;
    this.horizontalLabel = horizontalLabel;
    this.verticalLabel = verticalLabel;
  }

  /** Asks for a logarithmic vertical axis, which is used if the values span a factor of ten. */
  public LineChart logarithmic() {
    logarithmic = true;
    return this;
  }

  /** The names appear in a legend if there are several. */
  public LineChart add(String name, double[] values) {
    series.put(name, values.clone());
    return this;
  }

  /** Points that no line joins. */
  public LineChart addPoints(String name, List<Measured> measured) {
    points.put(name, List.copyOf(measured));
    return this;
  }

  public BufferedImage draw() {
    DoubleSummaryStatistics powers = range(Math::log10);
    boolean inPowers = logarithmic && powers.getMax() - powers.getMin() >= 1;
    DoubleUnaryOperator position = inPowers ? Math::log10 : value -> value;
    DoubleSummaryStatistics range = range(position);
    Axis y;
    if (inPowers) {
      y = Axis.logarithmic(range.getMin(), range.getMax());
    } else {
      y =
          range.getCount() == 0
              ? Axis.linear(0, 1, 0)
              : Axis.linear(range.getMin(), range.getMax(), 0);
    }
    Axis x = horizontalAxis();
    BufferedImage image = Pictures.blank(WIDTH, HEIGHT);
    Graphics2D graphics = Pictures.smoothGraphics(image);
    drawFrame(graphics, x, y);
    int index = 0;
    for (Map.Entry<String, double[]> entry : series.entrySet()) {
      graphics.setColor(COLOURS[index % COLOURS.length]);
      drawSeries(graphics, Arrays.stream(entry.getValue()).map(position).toArray(), x, y);
      addToLegend(graphics, entry.getKey(), index++);
    }
    for (Map.Entry<String, List<Measured>> entry : points.entrySet()) {
      graphics.setColor(COLOURS[index % COLOURS.length]);
      entry.getValue().forEach(point -> drawPoint(graphics, point, position, x, y));
      addToLegend(graphics, entry.getKey(), index++);
    }
    graphics.dispose();
    return image;
  }

  private Axis horizontalAxis() {
    int longest = series.values().stream().mapToInt(values -> values.length).reduce(1, Math::max);
    DoubleSummaryStatistics places = allPoints().mapToDouble(Measured::at).summaryStatistics();
    if (places.getCount() == 0) {
      return Axis.linear(1, longest, 1);
    }
    if (!series.isEmpty()) {
      places.accept(1);
      places.accept(longest);
    }
    boolean whole = allPoints().allMatch(point -> point.at() == Math.rint(point.at()));
    return Axis.linear(places.getMin(), places.getMax(), whole ? 1 : 0);
  }

  private Stream<Measured> allPoints() {
    return points.values().stream().flatMap(List::stream);
  }

  private void addToLegend(Graphics2D graphics, String name, int index) {
    if (series.size() + points.size() > 1) {
      Lettering.draw(graphics, name, RIGHT - 12, TOP + 18 + 20.0 * index, 1);
    }
  }

  private static void drawPoint(
      Graphics2D graphics, Measured point, DoubleUnaryOperator position, Axis x, Axis y) {
    double px = column(x, point.at());
    double[] rows = point.ends().map(position).map(value -> row(y, value)).toArray();
    if (Double.isFinite(rows[0])) {
      graphics.fill(new Ellipse2D.Double(px - 3, rows[0] - 3, 6, 6));
    }
    if (Double.isFinite(rows[1] + rows[2])) {
      graphics.setStroke(new BasicStroke(1.5f));
      graphics.draw(new Line2D.Double(px, rows[1], px, rows[2]));
    }
  }

  private DoubleSummaryStatistics range(DoubleUnaryOperator position) {
    return DoubleStream.concat(
            series.values().stream().flatMapToDouble(Arrays::stream),
            allPoints().flatMapToDouble(Measured::ends))
        .map(position)
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  private void drawFrame(Graphics2D graphics, Axis x, Axis y) {
    for (Axis.Tick tick : x.ticks()) {
      double at = column(x, tick.position());
      drawRule(graphics, new Line2D.Double(at, TOP, at, BOTTOM));
      Lettering.draw(graphics, tick.label(), at, BOTTOM + 15, 0.5);
    }
    for (Axis.Tick tick : y.ticks()) {
      double at = row(y, tick.position());
      drawRule(graphics, new Line2D.Double(LEFT, at, RIGHT, at));
      Lettering.draw(graphics, tick.label(), LEFT - 9, at, 1);
    }
    graphics.drawRect(LEFT, TOP, RIGHT - LEFT, BOTTOM - TOP);
    Lettering.draw(graphics, title, (LEFT + RIGHT) / 2.0, TOP / 2.0, 0.5);
    Lettering.draw(graphics, horizontalLabel, (LEFT + RIGHT) / 2.0, HEIGHT - 18, 0.5);
    Graphics2D turned = (Graphics2D) graphics.create();
    turned.rotate(-Math.PI / 2);
    Lettering.draw(turned, verticalLabel, -(TOP + BOTTOM) / 2.0, 16, 0.5);
    turned.dispose();
  }

  private static void drawRule(Graphics2D graphics, Line2D rule) {
    graphics.setColor(new Color(0xDDDDDD));
    graphics.setStroke(new BasicStroke(1));
    graphics.draw(rule);
    graphics.setColor(Pictures.INK);
  }

  private static void drawSeries(Graphics2D graphics, double[] positions, Axis x, Axis y) {
    Path2D line = new Path2D.Double();
    for (int i = 0; i < positions.length; i++) {
      if (!Double.isFinite(positions[i])) {
        continue;
      }
      double px = column(x, i + 1);
      double py = row(y, positions[i]);
      if (i > 0 && Double.isFinite(positions[i - 1])) {
        line.lineTo(px, py);
      } else {
        line.moveTo(px, py);
      }
      if (positions.length <= MOST_MARKERS) {
        graphics.fill(new Ellipse2D.Double(px - 3, py - 3, 6, 6));
      }
    }
    graphics.setStroke(new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
    graphics.draw(line);
  }

  private static double column(Axis x, double value) {
    return LEFT + x.fraction(value) * (RIGHT - LEFT);
  }

  private static double row(Axis y, double value) {
    return BOTTOM - y.fraction(value) * (BOTTOM - TOP);
  }
}
