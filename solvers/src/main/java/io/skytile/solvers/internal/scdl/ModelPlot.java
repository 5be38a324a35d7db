package io.skytile.solvers.internal.scdl;

import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.plot.LineChart;
import io.skytile.solvers.internal.plot.Pictures;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.Arrays;

/** The errors beside both dictionaries: patches as a mosaic, spectra as one row each. */
final class ModelPlot {
  /** The pixels along a side of a mosaic; more atoms than fit are thinned evenly. */
  private static final int MOSAIC_PIXELS = 126;

  private static final int MOST_SPECTRA = 95;

  private ModelPlot() {}

  static byte[] png(Model model) throws IOException {
    BufferedImage errors =
        new LineChart("Reconstruction error", "Iteration", "Root mean square")
            .logarithmic()
            .add("High", model.errors().columnRange(0, 1).copy().data())
            .add("Low", model.errors().columnRange(1, 1).copy().data())
            .draw();
    int side = model.patchSide();
    int across = side == 0 ? 1 : Math.max(1, MOSAIC_PIXELS / (2 * side));
    int atoms = model.low().rows();
    int shown = Math.min(atoms, side == 0 ? MOST_SPECTRA : across * across);
    String which = shown < atoms ? " (" + shown + " of " + atoms + ")" : "";
    return Pictures.png(
        Pictures.sideBySide(
            errors,
            Pictures.panel(
                "Low atoms" + which,
                side == 0 ? rows(model.low(), shown) : mosaic(model.low(), shown, side)),
            Pictures.panel(
                "High atoms",
                side == 0
                    ? rows(model.high(), shown)
                    : mosaic(model.high(), shown, 2 * side - 1))));
  }

  private static BufferedImage mosaic(DoubleMatrix dictionary, int shown, int side) {
    int across = (int) Math.ceil(Math.sqrt(shown));
    BufferedImage picture = Pictures.blank(across * (side + 1), across * (side + 1));
    for (int i = 0; i < shown; i++) {
      picture.setRGB(
          i % across * (side + 1),
          i / across * (side + 1),
          side,
          side,
          greys(dictionary, i, shown),
          0,
          side);
    }
    return picture;
  }

  private static BufferedImage rows(DoubleMatrix dictionary, int shown) {
    int values = dictionary.columns();
    int width = Math.max(values, shown / 2 / values * values);
    BufferedImage picture = Pictures.blank(width, shown);
    for (int i = 0; i < shown; i++) {
      int[] greys = greys(dictionary, i, shown);
      for (int x = 0; x < width; x++) {
        picture.setRGB(x, i, greys[x * values / width]);
      }
    }
    return picture;
  }

  /** Zero is middle grey, and the atom's largest magnitude black or white. */
  private static int[] greys(DoubleMatrix dictionary, int index, int shown) {
    double[] atom = dictionary.rowRange(index * dictionary.rows() / shown, 1).copy().data();
    double largest = Arrays.stream(atom).map(Math::abs).reduce(Double.MIN_NORMAL, Math::max);
    return Arrays.stream(atom)
        .mapToInt(value -> 0x010101 * (int) (127.5 * (1 + value / largest)))
        .toArray();
  }
}
