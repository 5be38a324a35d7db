package io.skytile.formats.internal.meta;

import java.io.Serializable;

/**
 * What is known of one band. Absent text is empty, and an absent wavelength or width NaN.
 *
 * @param unit set only where bands differ in it
 * @param scale with {@code offset}, set only where bands differ in them; a scale that all share is
 *     in the image's encoding
 */
public record Band(
    String name,
    String unit,
    double wavelength,
    double fwhm,
    boolean bad,
    double scale,
    double offset)
    implements Serializable {
  public static final Band PLAIN = new Band("", "", Double.NaN, Double.NaN, false, 1, 0);

  public boolean isScaled() {
    return scale != 1 || offset != 0;
  }

  public Band withName(String name) {
    return new Band(name, unit, wavelength, fwhm, bad, scale, offset);
  }

  public Band withUnit(String unit) {
    return new Band(name, unit, wavelength, fwhm, bad, scale, offset);
  }

  public Band withScale(double scale, double offset) {
    return new Band(name, unit, wavelength, fwhm, bad, scale, offset);
  }
}
