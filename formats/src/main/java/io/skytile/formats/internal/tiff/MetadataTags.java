package io.skytile.formats.internal.tiff;

import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_ARTIST;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_COPYRIGHT;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_DATE_TIME;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_DOCUMENT_NAME;
import static com.github.jaiimageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_DESCRIPTION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_ORIENTATION;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Escapes;
import io.skytile.formats.internal.image.Fields;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** An image's description to and from its tags, in the conventions of GDAL. */
final class MetadataTags {
  private static final int TAG_GDAL_METADATA = 42112;
  private static final int TAG_GDAL_NODATA = 42113;

  /** The metadata domain for {@link Fields} that TIFF has no tag for. */
  private static final String CARRIED = "skytile";

  /** The metadata domain for a FITS header, one item a card. */
  private static final String CARDS = "FITS";

  private static final String HISTORY = "SKYTILE_HISTORY_";

  private static final String NAME = "description";
  private static final String UNIT = "unittype";
  private static final String SCALE = "scale";
  private static final String OFFSET = "offset";
  private static final String WAVELENGTH = "wavelength";
  private static final String WAVELENGTH_UNIT = "wavelength_units";
  private static final String FWHM = "fwhm";
  private static final String GOOD = "bbl";

  private static final Map<String, Integer> TEXT_TAGS =
      new TreeMap<>(
          Map.of(
              "TIFFTAG_DOCUMENTNAME", TAG_DOCUMENT_NAME,
              "TIFFTAG_IMAGEDESCRIPTION", TAG_IMAGE_DESCRIPTION,
              "TIFFTAG_DATETIME", TAG_DATE_TIME,
              "TIFFTAG_ARTIST", TAG_ARTIST,
              "TIFFTAG_COPYRIGHT", TAG_COPYRIGHT));

  private MetadataTags() {}

  static ImageInfo read(Page page) throws IOException {
    Directory tags = page.tags();
    Geometry size = page.geometry();
    Map<String, String> items = textTags(tags);
    Map<String, String> carried = new HashMap<>();
    Map<Integer, Map<String, String>> ofBands = new HashMap<>();
    // Sorted, since GDAL may reorder items when it edits a file.
    Map<String, String> cards = new TreeMap<>();
    Map<String, String> history = new TreeMap<>();
    for (GdalItem item : GdalItem.parse(tags.text(TAG_GDAL_METADATA))) {
      if (item.domain().equals(CARRIED)) {
        carried.put(item.name(), item.value());
      } else if (item.domain().equals(CARDS)) {
        cards.put(item.name(), CardText.pad(Escapes.unescape(item.value()), CardText.LENGTH));
      } else if (item.domain().isEmpty() && item.band() != GdalItem.IMAGE) {
        String key =
            item.role().isEmpty() ? item.name().toLowerCase(Locale.ROOT) : "@" + item.role();
        ofBands.computeIfAbsent(item.band(), band -> new HashMap<>()).put(key, item.value());
      } else if (item.domain().isEmpty()) {
        (item.name().startsWith(HISTORY) ? history : items).put(item.name(), item.value());
      }
    }
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < size.bands() && !ofBands.isEmpty(); i++) {
      bands.add(band(ofBands.getOrDefault(i, Map.of())));
    }

    Metadata own =
        new Metadata(
                List.copyOf(cards.values()),
                GeoTags.read(tags),
                "",
                List.of(),
                ofBands.getOrDefault(0, Map.of()).getOrDefault(WAVELENGTH_UNIT, ""),
                ColourTags.read(tags, size.bands()),
                items,
                List.copyOf(history.values()))
            .withOwnBands(bands);
    Encoding unscaled =
        new Encoding(page.format().type(), 1, 0, page.format().nodata(tags.text(TAG_GDAL_NODATA)));
    return ImageInfo.only(
        page.source().name(),
        size.width(),
        size.height(),
        size.bands(),
        Band.withSharedScale(bands, unscaled),
        Fields.restore(own, carried));
  }

  static void write(Metadata metadata, Encoding encoding, int bands, DirectoryWriter tags) {
    GeoTags.write(metadata.georeference(), tags);
    writeSamples(metadata, encoding, bands, tags);
    List<GdalItem> items = new ArrayList<>();
    metadata
        .items()
        .forEach(
            (name, value) -> {
              Integer tag = TEXT_TAGS.get(name);
              if (name.equals(Metadata.ORIENTATION) && value.matches("[1-8]")) {
                tags.shorts(TAG_ORIENTATION, Long.parseLong(value));
              } else if (tag == null) {
                items.add(new GdalItem("", GdalItem.IMAGE, "", name, value));
              } else {
                tags.text(tag, value);
              }
            });
    addNumbered("", HISTORY, metadata.history(), items);
    for (int i = 0; i < bands; i++) {
      addBand(i, metadata.scaledBand(i, encoding), metadata, items);
    }
    List<String> cards = FitsMetadata.withoutStorageCards(metadata).cards();
    addNumbered(
        CARDS,
        "CARD_",
        cards.stream().map(card -> Escapes.escape(card.stripTrailing(), "")).toList(),
        items);
    Crs crs = metadata.georeference().crs();
    if (crs.keys().isEmpty()) {
      // ENVI named a system that has no keys.
      Georeference named = new Georeference(null, List.of(), crs, List.of());
      Fields.lost(Metadata.NONE.withGeoreference(named), Metadata.NONE)
          .forEach(
              (name, value) -> items.add(new GdalItem(CARRIED, GdalItem.IMAGE, "", name, value)));
    }
    tags.text(TAG_GDAL_METADATA, GdalItem.format(items));
  }

  /** The tags that an overview repeats. */
  static void writeSamples(Metadata metadata, Encoding encoding, int bands, DirectoryWriter tags) {
    ColourTags.write(metadata.colour(), encoding.type(), bands, tags);
    tags.text(TAG_GDAL_NODATA, nodata(encoding));
  }

  private static Map<String, String> textTags(Directory tags) throws IOException {
    Map<String, String> items = new LinkedHashMap<>();
    for (Map.Entry<String, Integer> tag : TEXT_TAGS.entrySet()) {
      String text = tags.text(tag.getValue());
      // These describe the pages of this very file, and would mislead the readers of another.
      boolean isLayout =
          text.startsWith("ImageJ=") || text.startsWith("{\"shape\"") || text.contains("<OME");
      if (!text.isBlank() && !isLayout) {
        items.put(tag.getKey(), text);
      }
    }
    long orientation = tags.number(TAG_ORIENTATION, 1);
    if (orientation > 1 && orientation <= 8) {
      items.put(Metadata.ORIENTATION, Long.toString(orientation));
    }
    return items;
  }

  /** Takes a band's items by name, and those with a role by "@" and the role. */
  private static Band band(Map<String, String> items) {
    double scale = Numbers.parse(items.getOrDefault("@" + SCALE, ""), 1);
    double offset = Numbers.parse(items.getOrDefault("@" + OFFSET, ""), 0);
    return new Band(
        items.getOrDefault("@" + NAME, ""),
        items.getOrDefault("@" + UNIT, ""),
        Numbers.parse(items.getOrDefault(WAVELENGTH, ""), Double.NaN),
        Numbers.parse(items.getOrDefault(FWHM, ""), Double.NaN),
        Numbers.parse(items.getOrDefault(GOOD, ""), 1) == 0,
        Double.isFinite(scale) ? scale : 1,
        Double.isFinite(offset) ? offset : 0);
  }

  private static void addBand(int index, Band band, Metadata metadata, List<GdalItem> items) {
    Map<String, String> roles = new LinkedHashMap<>();
    roles.put(NAME, band.name());
    roles.put(UNIT, band.unit().isEmpty() ? metadata.unit() : band.unit());
    roles.put(OFFSET, band.isScaled() ? Numbers.format(band.offset()) : "");
    roles.put(SCALE, band.isScaled() ? Numbers.format(band.scale()) : "");
    roles.values().removeIf(String::isEmpty);
    roles.forEach(
        (role, value) ->
            items.add(new GdalItem("", index, role, role.toUpperCase(Locale.ROOT), value)));
    Map<String, String> plain = new LinkedHashMap<>();
    plain.put(WAVELENGTH, Double.isNaN(band.wavelength()) ? "" : Numbers.format(band.wavelength()));
    plain.put(WAVELENGTH_UNIT, metadata.wavelengthUnit());
    plain.put(FWHM, Double.isNaN(band.fwhm()) ? "" : Numbers.format(band.fwhm()));
    plain.put(GOOD, band.bad() ? "0" : "");
    plain.values().removeIf(String::isEmpty);
    plain.forEach((name, value) -> items.add(new GdalItem("", index, "", name, value)));
  }

  /** Names that sort in the lines' order. */
  private static void addNumbered(
      String domain, String prefix, List<String> lines, List<GdalItem> items) {
    int digits = Integer.toString(lines.size()).length();
    for (int i = 0; i < lines.size(); i++) {
      String number = Integer.toString(i + 1);
      String name = prefix + "0".repeat(digits - number.length()) + number;
      items.add(new GdalItem(domain, GdalItem.IMAGE, "", name, lines.get(i)));
    }
  }

  private static String nodata(Encoding encoding) {
    Number nodata = encoding.nodata();
    if (nodata == null) {
      return "";
    }
    if (encoding.type().isInteger()) {
      boolean unsigned = encoding.type() == SampleType.UINT64;
      return unsigned
          ? Long.toUnsignedString(nodata.longValue())
          : Long.toString(nodata.longValue());
    }
    return Numbers.format(nodata.doubleValue()).replace("Infinity", "inf").toLowerCase(Locale.ROOT);
  }
}
