package io.skytile.solvers.internal.extract.measure;

import java.io.Serializable;
import java.util.List;

/**
 * A PSF as PSFEx models it: small images, which a polynomial of the position weighs.
 *
 * @param step the distance of its samples, in the frame's pixels, as is {@code fwhm}
 * @param terms for each image, the power of each variable
 * @param images each row by row, with the star at the sample (width / 2, height / 2)
 */
public record PsfModel(
    int width,
    int height,
    double step,
    double fwhm,
    List<Variable> variables,
    List<int[]> terms,
    List<double[]> images)
    implements Serializable {
  /** The scale length of the disc by which SPREAD_MODEL's galaxy is wider than a star, in FWHM. */
  private static final double DISC_SCALE = 1.0 / 16;

  private static final int DISC_REACH = 10;
  private static final int DISC_SUBSAMPLES = 15;

  /** A coordinate of the frame, counted from 1, as the polynomial takes it. */
  record Variable(boolean isX, double zero, double scale) implements Serializable {}

  /** The PSF of a pixel, whose coordinates count from 0. */
  double[] at(double x, double y) {
    double[] local = new double[width * height];
    for (int term = 0; term < terms.size(); term++) {
      double weight = 1;
      for (int i = 0; i < variables.size(); i++) {
        Variable variable = variables.get(i);
        double value = ((variable.isX() ? x : y) + 1 - variable.zero()) / variable.scale();
        for (int power = 0; power < terms.get(term)[i]; power++) {
          weight *= value;
        }
      }
      double[] image = images.get(term);
      for (int i = 0; i < local.length; i++) {
        local[i] += weight * image[i];
      }
    }
    return local;
  }

  /** The model of a galaxy that is barely resolved. */
  PsfModel widened() {
    double scale = DISC_SCALE * fwhm / step;
    int reach = (int) Math.min(Math.max(width, height), Math.ceil(DISC_REACH * scale));
    List<double[]> blurred = images.stream().map(image -> new double[image.length]).toList();
    double total = 0;
    for (int dy = -reach; dy <= reach; dy++) {
      for (int dx = -reach; dx <= reach; dx++) {
        double weight = disc(dx, dy, scale);
        total += weight;
        for (int term = 0; term < images.size(); term++) {
          addShifted(images.get(term), dx, dy, weight, blurred.get(term));
        }
      }
    }
    for (double[] image : blurred) {
      for (int i = 0; i < image.length; i++) {
        image[i] /= total;
      }
    }
    return new PsfModel(width, height, step, fwhm, variables, terms, blurred);
  }

  /** An exponential disc's light within one sample. */
  private static double disc(int dx, int dy, double scale) {
    double sum = 0;
    for (int j = 0; j < DISC_SUBSAMPLES; j++) {
      double y = dy + (j + 0.5) / DISC_SUBSAMPLES - 0.5;
      for (int i = 0; i < DISC_SUBSAMPLES; i++) {
        double x = dx + (i + 0.5) / DISC_SUBSAMPLES - 0.5;
        sum += StrictMath.exp(-Math.sqrt(x * x + y * y) / scale);
      }
    }
    return sum;
  }

  private void addShifted(double[] image, int dx, int dy, double weight, double[] sum) {
    for (int y = Math.max(0, dy); y < Math.min(height, height + dy); y++) {
      for (int x = Math.max(0, dx); x < Math.min(width, width + dx); x++) {
        sum[y * width + x] += weight * image[(y - dy) * width + x - dx];
      }
    }
  }
}
