package io.skytile.formats.internal.image;

import io.skytile.formats.internal.coordinates.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Warnings about images whose values are combined as if they measured the same thing. */
public final class Mismatches {
  /** The bands of two sensors of one design lie this close, as a share of the wavelength. */
  private static final double WAVELENGTH_TOLERANCE = 1e-3;

  private Mismatches() {}

  /** Of both kinds, for images that are combined band by band. */
  public static List<String> of(List<ImageInfo> images) {
    return Stream.concat(units(images).stream(), wavelengths(images).stream()).toList();
  }

  /** Names the first two images whose units differ. An absent unit fits any. */
  public static Optional<String> units(List<ImageInfo> images) {
    return firstPair(
        images,
        "units",
        Mismatches::unit,
        (a, b, band) -> spelling(unit(a, band)).equals(spelling(unit(b, band))));
  }

  /** Names the first two images in which one band has different wavelengths. */
  public static Optional<String> wavelengths(List<ImageInfo> images) {
    return firstPair(
        images,
        "wavelengths",
        Mismatches::wavelength,
        (a, b, band) ->
            Math.abs(nanometres(a, band) / nanometres(b, band) - 1) < WAVELENGTH_TOLERANCE);
  }

  /** The unit of a 0-based band, or empty. */
  public static String unit(ImageInfo image, int band) {
    String own = image.metadata().band(band).unit();
    own = own.isEmpty() ? image.metadata().unit() : own;
    return own.isEmpty() ? image.metadata().items().getOrDefault("units", "") : own;
  }

  /** One spelling for the usual ways to write a unit. */
  public static String spelling(String unit) {
    return unit.toLowerCase(Locale.ROOT)
        .replaceAll("\\b(adus?|dn|counts?|cts?)\\b", "adu")
        .replaceAll("\\belectrons?\\b|\\be-", "e")
        .replaceAll("\\b(seconds?|sec)\\b", "s")
        .replaceAll("\\bmet(er|re)s?\\b", "m")
        .replaceAll("\\bdecibels?\\b", "db")
        .replaceAll("[ .](\\w+)(\\^|\\*\\*)?-1\\b", "/$1")
        .replace(" ", "");
  }

  private static String wavelength(ImageInfo image, int band) {
    double value = image.metadata().band(band).wavelength();
    return value > 0
        ? (Numbers.format(value) + " " + image.metadata().wavelengthUnit()).strip()
        : "";
  }

  private static double nanometres(ImageInfo image, int band) {
    double value = image.metadata().band(band).wavelength();
    String unit = image.metadata().wavelengthUnit().toLowerCase(Locale.ROOT);
    return unit.matches("micro.*|[u\u00b5\u03bc]m") ? 1000 * value : value;
  }

  private interface Agreement {
    boolean holds(ImageInfo a, ImageInfo b, int band);
  }

  private static Optional<String> firstPair(
      List<ImageInfo> images,
      String what,
      BiFunction<ImageInfo, Integer, String> text,
      Agreement agreement) {
    int described =
        images.stream().mapToInt(image -> image.metadata().bands().size()).max().orElse(0);
    for (int band = 0; band < Math.max(1, described); band++) {
      ImageInfo first = null;
      for (ImageInfo image : images) {
        if (text.apply(image, band).isEmpty()) {
          continue;
        }
        if (first == null) {
          first = image;
        } else if (!agreement.holds(first, image, band)) {
          return Optional.of(
              "The %s differ: %s has '%s' and %s has '%s'%s. Their values are combined as they are."
                  .formatted(
                      what,
                      first.file(),
                      text.apply(first, band),
                      image.file(),
                      text.apply(image, band),
                      image.bands() > 1 ? " in band " + (band + 1) : ""));
        }
      }
    }
    return Optional.empty();
  }
}
