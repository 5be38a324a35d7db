package io.skytile.solvers.internal.deconvolve;

import io.skytile.solvers.internal.deconvolve.Restored.Sample;
import io.skytile.solvers.internal.plot.LineChart;
import io.skytile.solvers.internal.plot.Pictures;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cost at each iteration, beside a sheet of observed, restored and residual stamps. */
final class DeconvolvePlot {
  private static final int COLUMNS = 7;
  private static final int CELL = 123;
  private static final int GAP = 4;

  /** The residual's grey scale runs this many deviations of the noise each way. */
  private static final double RESIDUAL_RANGE = 5;

  private DeconvolvePlot() {}

  /** The stamps to show, evenly spread. */
  static Set<Integer> choose(int stamps) {
    return IntStream.range(0, COLUMNS)
        .mapToObj(column -> (int) ((2L * column + 1) * stamps / (2 * COLUMNS)))
        .collect(Collectors.toUnmodifiableSet());
  }

  static byte[] png(StampShape shape, Progress progress, List<Sample> samples) throws IOException {
    BufferedImage chart =
        new LineChart("Convergence", "iteration", "cost")
            .logarithmic()
            .add("cost", progress.costs())
            .draw();
    if (samples.isEmpty()) {
      return Pictures.png(chart);
    }
    String title =
        samples.stream()
            .map(sample -> Integer.toString(sample.stamp()))
            .collect(Collectors.joining(", ", "Observed, restored, residual: stamps ", ""));
    return Pictures.png(
        Pictures.sideBySide(chart, Pictures.panel(title, sheet(shape, progress.noise(), samples))));
  }

  /** A stamp's observed and restored pictures share an asinh scale, so that they compare. */
  private static BufferedImage sheet(StampShape shape, double noise, List<Sample> samples) {
    int pitch = CELL + GAP;
    int columns = Math.max(samples.size(), COLUMNS - 2);
    BufferedImage sheet = Pictures.blank(columns * pitch - GAP, 3 * pitch - GAP);
    for (int column = 0; column < samples.size(); column++) {
      Sample sample = samples.get(column);
      double peak = Math.max(peak(sample.observed()), peak(sample.restored()));
      double knee = Math.max(5 * noise, peak / 30);
      DoubleUnaryOperator light = value -> asinh(value / knee) / asinh(peak / knee);
      double range = noise > 0 ? RESIDUAL_RANGE * noise : peak(sample.residual());
      draw(sheet, column * pitch, 0, shape, sample.observed(), light);
      draw(sheet, column * pitch, pitch, shape, sample.restored(), light);
      draw(sheet, column * pitch, 2 * pitch, shape, sample.residual(), v -> 0.5 + v / range / 2);
    }
    return sheet;
  }

  /** The first row is at the bottom, as sky viewers show it. */
  private static void draw(
      BufferedImage sheet,
      int left,
      int top,
      StampShape shape,
      float[] stamp,
      DoubleUnaryOperator brightness) {
    int side = Math.max(shape.width(), shape.height());
    for (int y = 0; y < CELL * shape.height() / side; y++) {
      for (int x = 0; x < CELL * shape.width() / side; x++) {
        float value = stamp[y * side / CELL * shape.width() + x * side / CELL];
        long grey = Math.max(0, Math.min(255, Math.round(255 * brightness.applyAsDouble(value))));
        sheet.setRGB(left + x, top + CELL - 1 - y, 0xff000000 | (int) grey * 0x010101);
      }
    }
  }

  private static double peak(float[] stamp) {
    double peak = Float.MIN_NORMAL;
    for (float value : stamp) {
      peak = Math.max(peak, Math.abs(value));
    }
    return peak;
  }

  private static double asinh(double value) {
    return Math.copySign(Math.log(Math.abs(value) + Math.hypot(value, 1)), value);
  }
}
