package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.ops.RasterBuffer;
import io.skytile.solvers.internal.ops.kernel.Selection;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A raw image less its overscan level, in the coordinates of its trimmed part. */
final class TrimmedFrame {
  private final ImageSource raw;
  private final Window trim;
  private final @Nullable Window strip;
  private final RasterBuffer buffer;

  /** The level of each column, where the strip lies across them. All tiles share these. */
  private float @Nullable [] columnLevels;

  /** The buffer may serve other frames between calls. */
  TrimmedFrame(ImageSource raw, Exposure frame, RasterBuffer buffer) {
    this.raw = raw;
    this.trim = frame.readout().trim();
    this.strip = frame.overscan();
    this.buffer = buffer;
  }

  /** Fills the start of {@code out}, and returns the raw samples under it, valid for a while. */
  Raster read(Window window, float[] out) throws IOException {
    Window wanted = inRaw(window);
    int width = wanted.width();
    if (strip != null && strip.width() > strip.height()) {
      float[] levels = columnLevels(strip);
      Raster samples = buffer.read(raw, wanted);
      for (int row = 0; row < wanted.height(); row++) {
        subtract(samples.samples(), levels, wanted.x(), row * width, width, out);
      }
      return samples;
    }
    Window rows = strip == null ? null : stripRows(strip, wanted);
    Raster samples = buffer.read(raw, rows == null ? wanted : withNear(wanted, rows));
    Raster beside = rows == null || samples.window().contains(rows) ? samples : raw.read(rows);
    float[] scratch = new float[rows == null ? 0 : rows.width()];
    for (int y = wanted.y(); y < wanted.bottom(); y++) {
      float level =
          rows == null
              ? 0
              : median(beside, rows.x(), nearest(y, rows.y(), rows.bottom()), 1, scratch);
      int to = (y - wanted.y()) * width;
      System.arraycopy(samples.samples(), samples.index(wanted.x(), y, 0), out, to, width);
      subtract(level, out, to, to + width);
    }
    return samples;
  }

  /** Where a window of the trimmed frame lies in the raw one. */
  Window inRaw(Window window) {
    return new Window(
        window.x() + trim.x(), window.y() + trim.y(), window.width(), window.height());
  }

  private static void subtract(float level, float[] values, int from, int end) {
    for (int i = from; i < end; i++) {
      values[i] -= level;
    }
  }

  private static void subtract(
      float[] samples, float[] levels, int column, int from, int count, float[] out) {
    for (int i = 0; i < count; i++) {
      out[from + i] = samples[from + i] - levels[column + i];
    }
  }

  private static Window stripRows(Window strip, Window wanted) {
    return Window.between(
        strip.x(),
        nearest(wanted.y(), strip.y(), strip.bottom()),
        strip.right(),
        nearest(wanted.bottom() - 1, strip.y(), strip.bottom()) + 1);
  }

  /** One read takes the strip along, unless much lies between the two. */
  private static Window withNear(Window wanted, Window rows) {
    int left = Math.min(wanted.x(), rows.x());
    int right = Math.max(wanted.right(), rows.right());
    return right - left <= 2L * (wanted.width() + rows.width())
        ? Window.between(left, wanted.y(), right, wanted.bottom())
        : wanted;
  }

  private float[] columnLevels(Window across) throws IOException {
    if (columnLevels == null) {
      Raster samples = buffer.read(raw, across);
      float[] scratch = new float[across.height()];
      columnLevels = new float[raw.info().width()];
      for (int x = 0; x < columnLevels.length; x++) {
        int column = nearest(x, across.x(), across.right());
        columnLevels[x] = median(samples, column, across.y(), across.width(), scratch);
      }
    }
    return columnLevels;
  }

  private static int nearest(int position, int first, int end) {
    return Math.max(first, Math.min(end - 1, position));
  }

  /** Of as many samples as the scratch holds, without the missing ones. */
  private static float median(Raster samples, int x, int y, int step, float[] scratch) {
    int from = samples.index(x, y, 0);
    int count = 0;
    for (int i = 0; i < scratch.length; i++) {
      scratch[count] = samples.samples()[from + i * step];
      count += Float.isNaN(scratch[count]) ? 0 : 1;
    }
    return count == 0 ? Float.NaN : Selection.median(scratch, count);
  }
}
