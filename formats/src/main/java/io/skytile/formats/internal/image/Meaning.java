package io.skytile.formats.internal.image;

import io.skytile.formats.internal.coordinates.CardText;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The things that metadata says of an image's values. An operation names those that still hold for
 * its result, and {@link #keep} drops the others, under whatever names the formats have for them.
 */
public enum Meaning {
  UNIT("BUNIT", "units?|unittype"),
  BAND_NAMES("", "long_name|standard_name|class names|spectra names"),
  WAVELENGTHS("", "(central_)?wavelength.*|fwhm|solar irradiance|band_\\d+"),

  /** Factors that the reader has not applied, and that only describe the values. */
  SCALE(
      "FLXSCALE|MAGZERO|MAGZP|PHOTZP|PHOTFLAM|PHOTFNU",
      "scale_factor|add_offset|valid_(range|min|max)|(data )?reflectance (scale|gain|offset) .*"),
  GAIN("E?GAIN[A-D]?|CCDGAIN|RDNOISE[A-D]?|READNOIS", ""),
  SATURATION("SATURAT[A-E]|SATLEVEL", "");

  private final Pattern keywords;
  private final Pattern items;

  Meaning(String keywords, String items) {
    this.keywords = Pattern.compile(keywords.isEmpty() ? "(?!)" : keywords);
    this.items = Pattern.compile("(?i)(.*#)?(" + (items.isEmpty() ? "(?!)" : items) + ")");
  }

  /**
   * The metadata of physical values that are computed from images on one grid. It is the first
   * image's, with the coordinates of the first that has any.
   */
  public static Metadata keep(List<ImageInfo> inputs, Meaning... holding) {
    ImageInfo first = inputs.get(0);
    Set<Meaning> lost = EnumSet.allOf(Meaning.class);
    List.of(holding).forEach(lost::remove);
    Metadata metadata = Grids.placed(first.metadata().unscaled(), inputs);
    Map<String, String> items = new LinkedHashMap<>(metadata.items());
    items.keySet().removeIf(name -> name.matches("(?i)(.*#)?(_FillValue|missing_value)"));
    if (first.encoding().isScaled() || first.metadata().bands().stream().anyMatch(Band::isScaled)) {
      // The reader has applied the scale that these repeat.
      items.keySet().removeIf(SCALE.items.asMatchPredicate());
    }
    List<String> cards = new ArrayList<>(metadata.cards());
    for (Meaning meaning : lost) {
      items.keySet().removeIf(meaning.items.asMatchPredicate());
      cards.removeIf(card -> meaning.keywords.matcher(CardText.keyword(card)).matches());
    }
    return metadata
        .withItems(items)
        .withCards(cards)
        .withUnit(lost.contains(UNIT) ? "" : metadata.unit())
        .withWavelengthUnit(lost.contains(WAVELENGTHS) ? "" : metadata.wavelengthUnit())
        .withBands(metadata.bands().stream().map(band -> without(band, lost)).toList());
  }

  private static Band without(Band band, Set<Meaning> lost) {
    boolean spectral = !lost.contains(WAVELENGTHS);
    return new Band(
        lost.contains(BAND_NAMES) ? "" : band.name(),
        lost.contains(UNIT) ? "" : band.unit(),
        spectral ? band.wavelength() : Double.NaN,
        spectral ? band.fwhm() : Double.NaN,
        band.bad(),
        1,
        0);
  }
}
