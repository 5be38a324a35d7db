package io.skytile.solvers.internal.extract.detect;

import io.skytile.tiling.Window;
import org.jspecify.annotations.Nullable;

/** Sums an object's pixels in the order given, so that any tiling gives the same bits. */
final class ShapeMeter {
  /** Below this determinant, a shape is as thin as a row of pixels and takes a pixel's size. */
  private static final double SINGULAR = 0.00694;

  private static final double PIXEL_VARIANCE = 1.0 / 12;

  private final Window image;
  private final DetectedPixels pixels;
  private int originX;
  private int originY;
  private long area;
  private double weight;
  private double sumX;
  private double sumY;
  private double sumXx;
  private double sumYy;
  private double sumXy;
  private double filteredFlux;
  private double flux;
  private float filteredPeak;
  private float peak;
  private int peakX;
  private int peakY;
  private int summitX;
  private int summitY;
  private boolean atEdge;

  ShapeMeter(Window image, DetectedPixels pixels) {
    this.image = image;
    this.pixels = pixels;
  }

  /** Measures the runs [from, to), about the centre of {@code core} if there is one. */
  Shape measure(Runs runs, int from, int to, float threshold, @Nullable Shape core) {
    start(runs.left(from), runs.y(from));
    add(runs, from, to);
    float halfway = (threshold + peak) / 2;
    int between = 0;
    for (int run = from; run < to; run++) {
      for (int i = runs.offset(run); i < runs.endOffset(run); i++) {
        float value = pixels.values[i];
        // Sign bits, since a branch here would be a coin toss.
        between +=
            (Float.floatToRawIntBits(threshold - value) >>> 31)
                - (Float.floatToRawIntBits(halfway - value) >>> 31);
      }
    }
    return finish(threshold, between, core);
  }

  /** Starts an object; coordinates count from its first pixel, to keep the sums small. */
  void start(int x, int y) {
    originX = x;
    originY = y;
    area = 0;
    weight = 0;
    sumX = 0;
    sumY = 0;
    sumXx = 0;
    sumYy = 0;
    sumXy = 0;
    filteredFlux = 0;
    flux = 0;
    filteredPeak = -Float.MAX_VALUE;
    peak = -Float.MAX_VALUE;
    peakX = x;
    peakY = y;
    summitX = x;
    summitY = y;
    atEdge = false;
  }

  void add(Runs runs, int from, int to) {
    for (int run = from; run < to; run++) {
      addRun(runs.y(run), runs.left(run), runs.right(run), runs.offset(run));
    }
  }

  private void addRun(int y, int left, int right, int offset) {
    float[] filtered = pixels.filtered;
    float[] values = pixels.values;
    double runFiltered = 0;
    double runWeight = 0;
    double runX = 0;
    double runXx = 0;
    double runFlux = 0;
    double dx = left - originX;
    for (int i = offset; i < offset + right - left; i++) {
      float value = filtered[i];
      // A matched filter can detect a pixel whose plainly filtered value is negative.
      double pixelWeight = value > 0 ? Math.min(value, Float.MAX_VALUE) : Float.MIN_NORMAL;
      runFiltered += value;
      runWeight += pixelWeight;
      runX += pixelWeight * dx;
      runXx += pixelWeight * dx * dx;
      runFlux += values[i];
      dx++;
      if (value > filteredPeak) {
        filteredPeak = value;
        summitX = left + i - offset;
        summitY = y;
      }
      if (values[i] > peak) {
        peak = values[i];
        peakX = left + i - offset;
        peakY = y;
      }
    }
    double dy = y - originY;
    area += right - left;
    filteredFlux += runFiltered;
    flux += runFlux;
    weight += runWeight;
    sumX += runX;
    sumXx += runXx;
    sumXy += runX * dy;
    sumY += runWeight * dy;
    sumYy += runWeight * dy * dy;
    atEdge |= left == 0 || y == 0 || right == image.width() || y == image.height() - 1;
  }

  /** Takes the count of unfiltered pixels between the threshold and halfway to the peak. */
  Shape finish(float threshold, long between, @Nullable Shape core) {
    double meanX = sumX / weight;
    double meanY = sumY / weight;
    double x = core == null ? meanX : core.conic().x() - originX;
    double y = core == null ? meanY : core.conic().y() - originY;
    double xx = Math.max(0, sumXx / weight - meanX * meanX) + (meanX - x) * (meanX - x);
    double yy = Math.max(0, sumYy / weight - meanY * meanY) + (meanY - y) * (meanY - y);
    double xy = sumXy / weight - meanX * meanY + (meanX - x) * (meanY - y);
    if (xx * yy - xy * xy < SINGULAR) {
      xx += PIXEL_VARIANCE;
      yy += PIXEL_VARIANCE;
    }
    double determinant = xx * yy - xy * xy;
    double major = (xx + yy) / 2 + Math.sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
    double a = Math.sqrt(major);
    double b = Math.min(a, Math.sqrt(determinant / major));
    return new Shape(
        new Conic(
            originX + x, originY + y, yy / determinant, xx / determinant, -2 * xy / determinant),
        a,
        b,
        area,
        filteredFlux,
        flux,
        threshold,
        sizeCorrection(threshold, between, a * b),
        filteredPeak,
        peak,
        peakX,
        peakY,
        summitX,
        summitY,
        core == null ? atEdge : core.atEdge());
  }

  private double sizeCorrection(float threshold, long between, double ab) {
    double ratio = threshold / ((threshold + (double) peak) / 2);
    if (!(ratio > 0)) {
      return 1;
    }
    double logRatio = StrictMath.log(ratio >= 1 ? 0.99 : ratio);
    return Math.min(1, Math.max(1, between) / (-2 * Math.PI * ab * logRatio));
  }
}
