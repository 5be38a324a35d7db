package io.skytile.solvers.internal.extract;

import io.skytile.solvers.internal.extract.catalogue.CheckImage;
import io.skytile.solvers.internal.extract.detect.Residuals;
import io.skytile.solvers.internal.extract.detect.RowKernels;
import io.skytile.solvers.internal.extract.detect.SegmentMap;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Arrays;

/** Computes windows of check images. */
record CheckPainter(Residuals residuals, Residuals withNoise, SegmentMap segments) {
  /** Doubles, which hold any object's number. */
  double[] paint(CheckImage.Kind kind, Window window) throws IOException {
    double[] pixels = new double[(int) window.area()];
    if (kind != CheckImage.Kind.SEGMENTATION) {
      Raster raw = residuals.pixels().peek(window);
      float[] row = new float[window.width() + RowKernels.SLACK];
      for (int y = window.y(); y < window.bottom(); y++) {
        switch (kind) {
          case BACKGROUND -> residuals.sky(y, window.x(), window.right(), row);
          case BACKGROUND_RMS -> withNoise.noise(raw, y, window.x(), window.right(), row, 0);
          default -> residuals.values(raw, y, window.x(), window.right(), row, 0);
        }
        for (int i = 0; i < window.width(); i++) {
          pixels[(y - window.y()) * window.width() + i] =
              Float.isInfinite(row[i]) ? Double.NaN : row[i];
        }
      }
    }
    return kind.needsSegments() ? withSegments(kind, window, pixels) : pixels;
  }

  private double[] withSegments(CheckImage.Kind kind, Window window, double[] pixels) {
    double[] result = kind == CheckImage.Kind.OBJECTS ? new double[pixels.length] : pixels;
    segments.visit(
        window,
        (y, left, right, number) -> {
          int from = (y - window.y()) * window.width() + left - window.x();
          if (kind == CheckImage.Kind.OBJECTS) {
            System.arraycopy(pixels, from, result, from, right - left);
          } else {
            int value = kind == CheckImage.Kind.SEGMENTATION ? number : 0;
            Arrays.fill(result, from, from + right - left, value);
          }
        });
    return result;
  }
}
