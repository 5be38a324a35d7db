package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.ops.warp.Kernel;
import io.skytile.solvers.internal.ops.warp.WeightTable;
import io.skytile.tiling.Window;
import java.util.Arrays;

/** Lays a PSF's samples onto a frame's pixels, by Lanczos interpolation. */
final class PsfSampler {
  private static final WeightTable LANCZOS = WeightTable.of(Kernel.LANCZOS4, 1);
  private static final int TAPS = LANCZOS.taps;

  private PsfSampler() {}

  /** The window's pixels, row by row, of a star of unit flux at (x, y). */
  static double[] sample(PsfModel model, double[] psf, double x, double y, Window window) {
    int width = window.width();
    double[] taps = new double[TAPS];
    double[] across = new double[model.height() * width];
    for (int column = 0; column < width; column++) {
      int first = LANCZOS.weigh((window.x() + column - x) / model.step() + model.width() / 2, taps);
      for (int i = Math.max(0, first); i < Math.min(model.width(), first + TAPS); i++) {
        for (int row = 0; row < model.height(); row++) {
          across[row * width + column] += taps[i - first] * psf[row * model.width() + i];
        }
      }
    }
    double[] pixels = new double[(int) window.area()];
    for (int row = 0; row < window.height(); row++) {
      int first = LANCZOS.weigh((window.y() + row - y) / model.step() + model.height() / 2, taps);
      for (int i = Math.max(0, first); i < Math.min(model.height(), first + TAPS); i++) {
        for (int column = 0; column < width; column++) {
          pixels[row * width + column] += taps[i - first] * across[i * width + column];
        }
      }
    }
    return pixels;
  }

  /** The diameter of a circle with the area that lies above half the peak, in pixels. */
  static double fwhm(PsfModel model, double[] psf) {
    double half = Arrays.stream(psf).max().orElseThrow() / 2;
    long area = Arrays.stream(psf).filter(value -> value >= half).count();
    return 2 * model.step() * Math.sqrt(area / Math.PI);
  }
}
