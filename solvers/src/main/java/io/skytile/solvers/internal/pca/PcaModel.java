package io.skytile.solvers.internal.pca;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A fitted transform, and the bands that it is for.
 *
 * @param pixels how many it was fitted to
 */
record PcaModel(
    Method method, boolean standardized, boolean whitened, long pixels, Bands bands, Axes axes)
    implements Serializable {
  /**
   * The bands in use.
   *
   * @param count how many a scene has in all
   * @param used 0-based and ascending
   * @param wavelengths one for each band in use, or none
   * @param unit of the samples
   */
  record Bands(int count, int[] used, double[] wavelengths, String wavelengthUnit, String unit)
      implements Serializable {
    static Bands of(ImageInfo image, int[] used) {
      double[] wavelengths =
          Arrays.stream(used)
              .mapToDouble(band -> image.metadata().band(band).wavelength())
              .toArray();
      boolean known = Arrays.stream(wavelengths).allMatch(Double::isFinite);
      return new Bands(
          image.bands(),
          used,
          known ? wavelengths : new double[0],
          image.metadata().wavelengthUnit(),
          image.metadata().unit());
    }
  }

  /** The name of a 0-based component's band, by which an image of components is known again. */
  String bandName(int component) {
    return (method == Method.PCA ? "PC " : "MNF ")
        + (component + 1)
        + (whitened ? " whitened" : "");
  }

  PcaModel keeping(int count, boolean whiten) {
    return new PcaModel(method, standardized, whiten, pixels, bands, axes.keeping(count));
  }
}
