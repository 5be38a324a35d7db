package io.skytile.solvers.internal.ops;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Looks at a few rows of an image for values that would spoil a result without any error. */
public final class SampleChecks {
  private static final int ROWS = 9;
  private static final int MOST_COLUMNS = 1 << 16;

  /** A run of zeros at the end of a row is padding from this length on. */
  private static final int LEAST_PADDING = 4;

  /** A sky this many deviations above zero never reaches it by chance. */
  private static final double FAR_FROM_ZERO = 5;

  private SampleChecks() {}

  /** Both warnings, for work that measures the sky. */
  public static List<String> ofSky(ImageSource image) throws IOException {
    return Stream.concat(zeroPadding(image).stream(), narrowing(image).stream()).toList();
  }

  /** Warns of a wide border of exact zeros around values that are far from zero. */
  public static List<String> zeroPadding(ImageSource image) throws IOException {
    if (!hasZeroCorner(image)) {
      return List.of();
    }
    DoubleStream.Builder inside = DoubleStream.builder();
    long padding = 0;
    for (double[] row : rows(image, ROWS)) {
      int from = 0;
      int to = row.length;
      while (from < to && row[from] == 0) {
        from++;
      }
      while (from < to && row[to - 1] == 0) {
        to--;
      }
      padding += Math.max(from, row.length - to) >= LEAST_PADDING ? row.length - (to - from) : 0;
      Arrays.stream(row, from, to).forEach(inside);
    }
    double[] sky = inside.build().filter(Double::isFinite).sorted().toArray();
    // Where most values are one small count, their scatter is zero, but zeros lie among them.
    boolean counts = Arrays.stream(sky).filter(value -> value == 0).count() > sky.length / 5;
    return padding == 0
            || sky.length == 0
            || counts
            || Math.abs(sky[sky.length / 2]) <= FAR_FROM_ZERO * scatter(sky)
        ? List.of()
        : List.of(
            image.info().file()
                + ": a border of exact zeros lies around a sky that is far from zero, and is"
                + " taken for data. If it is padding, add --input-nodata 0.");
  }

  /** For work in float32: warns of values that it cannot hold, or whose differences it loses. */
  public static List<String> narrowing(ImageSource image) throws IOException {
    Encoding encoding = image.info().encoding();
    boolean exact =
        encoding.type() == SampleType.FLOAT32 || encoding.fileType().bytes() <= Short.BYTES;
    if (exact || encoding.type().isComplex()) {
      return List.of();
    }
    double[] values =
        rows(image, 3).stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (values.length == 0) {
      return List.of();
    }
    double middle = values[values.length / 2];
    double scatter = scatter(values);
    boolean rounded = Arrays.stream(values).anyMatch(value -> (float) value != value);
    // Sums of squares overflow long before the values do.
    boolean huge = Math.max(Math.abs(middle), scatter) > Math.sqrt(Float.MAX_VALUE);
    return huge || (rounded && scatter > 0 && Math.ulp((float) middle) > scatter / 10)
        ? List.of(
            image.info().file()
                + ": this command works in float32, which cannot hold the image's values or their"
                + " differences. Shift or scale them first with \"skytile calc\".")
        : List.of();
  }

  private static boolean hasZeroCorner(ImageSource image) throws IOException {
    float[] value = new float[1];
    for (int corner = 0; corner < 4; corner++) {
      int x = corner % 2 * (image.info().width() - 1);
      image.read(new Window(x, corner / 2 * (image.info().height() - 1), 1, 1), 0, 1, value);
      if (value[0] == 0) {
        return true;
      }
    }
    return false;
  }

  /** Evenly spaced rows of the first band, with the top and the bottom one. */
  private static List<double[]> rows(ImageSource image, int count) throws IOException {
    int width = Math.min(MOST_COLUMNS, image.info().width());
    Doubles doubles = new Doubles();
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int y = (int) ((image.info().height() - 1L) * i / (count - 1));
      rows.add(new double[width]);
      doubles.read(image, new Window(0, y, width, 1), 0, rows.get(i), 0);
    }
    return rows;
  }

  /** Half the range of the middle two thirds, which is the deviation of normal noise. */
  private static double scatter(double[] sorted) {
    return (sorted[(int) (sorted.length * 5L / 6)] - sorted[sorted.length / 6]) / 2;
  }
}
