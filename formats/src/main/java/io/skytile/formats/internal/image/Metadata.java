package io.skytile.formats.internal.image;

import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.WcsCards;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * What describes an image beyond its samples, and must survive a conversion. Absent text is empty.
 *
 * @param cards the 80-character cards of a FITS header, without END; for a tile-compressed image,
 *     as they stood before compression. Other formats have them if they were made from FITS.
 * @param unit of the physical values, where all bands share one
 * @param bands one for each band, or none
 * @param items other named text, such as GDAL's metadata items and ENVI's further fields
 * @param history the commands that made the image, oldest first
 */
public record Metadata(
    List<String> cards,
    Georeference georeference,
    String unit,
    List<Band> bands,
    String wavelengthUnit,
    Colour colour,
    Map<String, String> items,
    List<String> history)
    implements Serializable {
  public static final Metadata NONE =
      new Metadata(
          List.of(), Georeference.NONE, "", List.of(), "", Colour.GREY, Map.of(), List.of());

  /** Begins the names of the items that hold the look-up tables of a FITS WCS. */
  public static final String WCS_TABLE_ITEM = "WCS_TABLE_";

  /** The item that holds TIFF's Orientation tag, unless rows run from the top left. */
  public static final String ORIENTATION = "TIFFTAG_ORIENTATION";

  /** GDAL's item that lists the stored values, one for each band, of a missing pixel. */
  public static final String MISSING_COLOUR = "NODATA_VALUES";

  /** ENVI fields that list or pick bands, or name a band's values. */
  private static final Set<String> BAND_ITEMS =
      Set.of(
          "default bands",
          "default stretch",
          "class names",
          "spectra names",
          "solar irradiance",
          "data reflectance gain values",
          "data reflectance offset values",
          "reflectance scale factor");

  public Metadata {
    cards = List.copyOf(cards);
    bands = bands.stream().allMatch(Band.PLAIN::equals) ? List.of() : List.copyOf(bands);
    items = Collections.unmodifiableMap(new LinkedHashMap<>(items));
    history = List.copyOf(history);
  }

  /** The metadata that a FITS header holds. */
  public static Metadata ofCards(List<String> cards) {
    return FitsMetadata.fromCards(cards);
  }

  /** The description of a 0-based band. */
  public Band band(int index) {
    return index < bands.size() ? bands.get(index) : Band.PLAIN;
  }

  /** How one band of an image with the {@code shared} encoding is scaled. */
  public Encoding encodingOf(int index, Encoding shared) {
    Band band = band(index);
    return band.isScaled()
        ? new Encoding(shared.type(), band.scale(), band.offset(), shared.nodata())
        : shared;
  }

  /** A band with the scale that applies to it, for formats that store one for each. */
  public Band scaledBand(int index, Encoding shared) {
    Encoding own = encodingOf(index, shared);
    return band(index).withScale(own.scale(), own.offset());
  }

  /** For a crop whose first pixel is this image's (dx, dy). */
  public Metadata shifted(int dx, int dy) {
    return dx == 0 && dy == 0
        ? this
        : withCards(WcsCards.shifted(cards, dx, dy)).withGeoreference(georeference.shifted(dx, dy));
  }

  /** For physical values computed band by band: no stored scale and no palette apply to them. */
  public Metadata unscaled() {
    return withoutStatistics()
        .withBands(bands.stream().map(band -> band.withScale(1, 0)).toList())
        .withColour(colour.model() == Colour.Model.PALETTE ? Colour.GREY : colour);
  }

  /** For an image on the same grid whose bands mean something else. */
  public Metadata withoutBands() {
    Map<String, String> general = new LinkedHashMap<>(items);
    general.keySet().removeAll(BAND_ITEMS);
    return new Metadata(
            WcsCards.ofPlane(cards),
            georeference,
            unit,
            List.of(),
            "",
            Colour.GREY,
            general,
            history)
        .withoutStatistics();
  }

  private Metadata withoutStatistics() {
    Map<String, String> lasting = new LinkedHashMap<>(items);
    lasting.remove(MISSING_COLOUR);
    return withItems(lasting).withoutExtremes();
  }

  /** Without the least, the largest and the other statistics of the pixels. */
  public Metadata withoutExtremes() {
    Map<String, String> lasting = new LinkedHashMap<>(items);
    lasting.keySet().removeIf(name -> name.toUpperCase(Locale.ROOT).startsWith("STATISTICS_"));
    return withItems(lasting)
        .withCards(
            cards.stream()
                .filter(card -> !card.startsWith("DATAMIN ") && !card.startsWith("DATAMAX "))
                .toList());
  }

  public Metadata withCards(List<String> cards) {
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, history);
  }

  public Metadata withGeoreference(Georeference georeference) {
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, history);
  }

  public Metadata withUnit(String unit) {
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, history);
  }

  public Metadata withBands(List<Band> bands) {
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, history);
  }

  /** Takes bands that each state their unit and scale. What all share leaves them. */
  public Metadata withOwnBands(List<Band> own) {
    boolean oneUnit = own.stream().map(Band::unit).distinct().count() == 1;
    return withUnit(oneUnit ? own.get(0).unit() : "")
        .withBands(
            Band.withoutSharedScale(
                oneUnit ? own.stream().map(band -> band.withUnit("")).toList() : own));
  }

  public Metadata withWavelengthUnit(String wavelengthUnit) {
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, history);
  }

  public Metadata withColour(Colour colour) {
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, history);
  }

  public Metadata withItems(Map<String, String> items) {
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, history);
  }

  /** Adds a command to the history. */
  public Metadata withHistory(String command) {
    List<String> longer = new ArrayList<>(history);
    longer.add(command);
    return new Metadata(cards, georeference, unit, bands, wavelengthUnit, colour, items, longer);
  }
}
