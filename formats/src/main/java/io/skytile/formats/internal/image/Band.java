package io.skytile.formats.internal.image;

import java.io.Serializable;
import java.util.List;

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

  /** The encoding with the bands' scale, if they all have the same. */
  public static Encoding withSharedScale(List<Band> bands, Encoding unscaled) {
    return shareScale(bands)
        ? new Encoding(unscaled.type(), bands.get(0).scale, bands.get(0).offset, unscaled.nodata())
        : unscaled;
  }

  /** The bands without what {@link #withSharedScale} takes from them. */
  public static List<Band> withoutSharedScale(List<Band> bands) {
    return shareScale(bands) ? bands.stream().map(band -> band.withScale(1, 0)).toList() : bands;
  }

  private static boolean shareScale(List<Band> bands) {
    return !bands.isEmpty()
        && bands.stream()
            .allMatch(b -> b.scale == bands.get(0).scale && b.offset == bands.get(0).offset);
  }
}
