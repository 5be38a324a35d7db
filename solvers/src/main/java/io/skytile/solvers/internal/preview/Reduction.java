package io.skytile.solvers.internal.preview;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Some rows of the reduced image: means that leave out missing pixels.
 *
 * @param channels one array of rows for each of the view's channels
 */
record Reduction(int firstRow, float[][] channels) implements Serializable {
  private static final int SAMPLES_PER_READ = 1 << 20;

  /** The rows whose squares begin within {@code rows}; the last ones may reach below those. */
  static Reduction of(ImageSource reader, Window rows, View view) throws IOException {
    ImageInfo image = reader.info();
    int factor = view.factor();
    int first = Math.floorDiv(rows.y() - 1, factor) + 1;
    int end = (rows.bottom() - 1) / factor + 1;
    List<Integer> bands = view.channels();
    Means[] means = new Means[bands.size()];
    Arrays.setAll(means, channel -> new Means(view, image, first, end));
    int step = Math.max(1, SAMPLES_PER_READ / image.width());
    int bottom = (int) Math.min(image.height(), (long) end * factor);
    float[] samples = new float[Math.min(step, image.height()) * image.width()];

    for (int y = first * factor; y < bottom; y += step) {
      Window window = new Window(0, y, image.width(), Math.min(step, bottom - y));

      for (int channel = 0; channel < means.length; channel++) {
        reader.read(window, bands.get(channel), 1, samples);

        for (int row = 0; row < window.height(); row++) {
          means[channel].add(y + row, samples, row * image.width());
        }
      }
    }
    return new Reduction(first, Arrays.stream(means).map(m -> m.rows).toArray(float[][]::new));
  }

  /** One channel's running sums for the current row of squares. */
  private static final class Means {
    private final View view;
    private final ImageInfo image;
    private final int firstRow;
    private final float[] rows;
    private final double[] sums;
    private final long[] counts;

    Means(View view, ImageInfo image, int firstRow, int endRow) {
      this.view = view;
      this.image = image;
      this.firstRow = firstRow;
      this.rows = new float[(endRow - firstRow) * view.width()];
      this.sums = new double[view.width()];
      this.counts = new long[view.width()];
    }

    void add(int y, float[] samples, int from) {
      int factor = view.factor();
      // The mean of two palette indices would be a third colour, so one pixel stands for all.
      int taken = view.palette().isEmpty() ? factor : y % factor == 0 ? 1 : 0;
      for (int column = 0; column < sums.length; column++) {
        int start = from + column * factor;
        int end = Math.min(start + taken, from + image.width());
        double sum = 0;
        int count = 0;
        for (int i = start; i < end; i++) {
          if (Float.isFinite(samples[i])) {
            sum += samples[i];
            count++;
          }
        }
        sums[column] += sum;
        counts[column] += count;
      }
      if ((y + 1) % factor == 0 || y + 1 == image.height()) {
        int at = (y / factor - firstRow) * view.width();
        for (int column = 0; column < sums.length; column++) {
          rows[at + column] = (float) (sums[column] / counts[column]);
        }
        Arrays.fill(sums, 0);
        Arrays.fill(counts, 0);
      }
    }
  }
}
