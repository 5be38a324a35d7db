package io.skytile.formats.internal.envi;

import static io.skytile.formats.internal.coordinates.Numbers.at;

import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Numbers;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.Colour;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Fields;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.Metadata;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Metadata to and from the fields of an ENVI header. What ENVI has no field for, such as FITS
 * cards, travels as {@link Fields} whose names start with "skytile".
 */
public final class EnviMetadata {
  private static final String CARRIED = "skytile ";
  private static final String NAMES = "band names";
  private static final String WAVELENGTHS = "wavelength";
  private static final String WAVELENGTH_UNIT = "wavelength units";
  private static final String WIDTHS = "fwhm";
  private static final String GOOD_BANDS = "bbl";
  private static final String GAINS = "data gain values";
  private static final String OFFSETS = "data offset values";
  private static final String UNIT = "data units";
  private static final String PALETTE = "class lookup";
  private static final String CLASSES = "classes";

  /** GDAL refuses a header with a line of more than 10,000 characters. */
  private static final int LINE_LENGTH = 100;

  private static final Set<String> NOT_ITEMS =
      Set.of(
          "samples",
          "lines",
          "bands",
          "header offset",
          "file type",
          "file compression",
          "data type",
          "interleave",
          "byte order",
          "data ignore value",
          "major frame offsets",
          "minor frame offsets",
          NAMES,
          WAVELENGTHS,
          WAVELENGTH_UNIT,
          WIDTHS,
          GOOD_BANDS,
          GAINS,
          OFFSETS,
          UNIT,
          PALETTE,
          CLASSES,
          EnviGeoreference.MAP_INFO,
          EnviGeoreference.WKT,
          EnviGeoreference.PROJECTION_INFO,
          EnviGeoreference.POINTS);

  private EnviMetadata() {}

  /** Takes all fields, with names in lower case and values without their braces. */
  public static Metadata parse(Map<String, String> fields, int bands) {
    Map<String, String> items = new LinkedHashMap<>();
    Map<String, String> carried = new HashMap<>();
    fields.forEach(
        (name, value) -> {
          if (name.startsWith(CARRIED)) {
            carried.put(name.substring(CARRIED.length()), value);
          } else if (isItem(name)) {
            items.put(name, value.strip().replaceAll("\\s*\\R\\s*", " "));
          }
        });
    List<Double> levels = numbers(fields, PALETTE);
    List<Integer> palette = new ArrayList<>();
    for (int i = 0; i + 3 <= levels.size(); i += 3) {
      palette.add(
          Colour.rgb(
              levels.get(i).intValue(),
              levels.get(i + 1).intValue(),
              levels.get(i + 2).intValue()));
    }
    Metadata own =
        Metadata.NONE
            .withGeoreference(EnviGeoreference.parse(fields))
            .withUnit(fields.getOrDefault(UNIT, "").strip())
            .withBands(Band.withoutSharedScale(bands(fields, bands)))
            .withWavelengthUnit(fields.getOrDefault(WAVELENGTH_UNIT, "").strip())
            .withColour(palette.isEmpty() ? Colour.GREY : Colour.ofPalette(palette))
            .withItems(items);
    return Fields.restore(own, carried);
  }

  /** The encoding with the gain and offset that all bands share, if they do. */
  public static Encoding encoding(Map<String, String> fields, int bands, Encoding unscaled) {
    return Band.withSharedScale(bands(fields, bands), unscaled);
  }

  /** The header's lines for everything but the layout, the sample type and the ignore value. */
  public static String format(Metadata metadata, Encoding encoding, int bands) {
    Map<String, String> fields = new LinkedHashMap<>();
    metadata.items().forEach((name, value) -> addItem(name, value, fields));
    EnviGeoreference.format(metadata.georeference(), fields);
    formatBands(metadata, encoding, bands, fields);
    fields.put(UNIT, metadata.unit());
    List<Integer> palette = metadata.colour().palette();
    fields.put(CLASSES, palette.isEmpty() ? "" : Integer.toString(palette.size()));
    fields.put(
        PALETTE,
        Numbers.formatAll(
            palette.stream()
                .flatMap(rgb -> Stream.of(rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255))));
    fields.replaceAll((name, value) -> harmless(value));
    fields.values().removeIf(String::isEmpty);

    Metadata kept = parse(fields, bands);
    Metadata whole = FitsMetadata.withoutStorageCards(metadata);
    Fields.lost(whole.withGeoreference(essential(whole.georeference(), kept.georeference())), kept)
        .forEach((name, value) -> fields.put(CARRIED + name, value));
    StringBuilder lines = new StringBuilder();
    fields.forEach((name, value) -> lines.append(line(name, value)));
    return lines.toString();
  }

  /** Prefers ENVI's own words where they say the same, so that a user's edit of them counts. */
  private static Georeference essential(Georeference whole, Georeference kept) {
    Crs crs = kept.crs();
    if (whole.crs().epsg() == 0 || whole.crs().epsg() != crs.epsg()) {
      crs = new Crs(whole.crs().keys(), crs.wkt(), crs.mapInfo(), crs.projectionInfo());
    }
    boolean sameTransform = EnviGeoreference.agree(whole.transform(), kept.transform());
    return new Georeference(
        (sameTransform ? kept : whole).transform(), whole.controlPoints(), crs, whole.rpc());
  }

  private static List<Band> bands(Map<String, String> fields, int count) {
    List<String> names = Numbers.words(fields.getOrDefault(NAMES, ""));
    List<Double> wavelengths = numbers(fields, WAVELENGTHS);
    List<Double> widths = numbers(fields, WIDTHS);
    List<Double> good = numbers(fields, GOOD_BANDS);
    List<Double> gains = numbers(fields, GAINS);
    List<Double> offsets = numbers(fields, OFFSETS);
    if (Stream.of(names, wavelengths, widths, good, gains, offsets).allMatch(List::isEmpty)) {
      return List.of();
    }
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double gain = at(gains, i, 1.0);
      double offset = at(offsets, i, 0.0);
      bands.add(
          new Band(
              at(names, i, ""),
              "",
              at(wavelengths, i, Double.NaN),
              at(widths, i, Double.NaN),
              at(good, i, 1.0) == 0,
              Double.isFinite(gain) ? gain : 1,
              Double.isFinite(offset) ? offset : 0));
    }
    return bands;
  }

  private static void formatBands(
      Metadata metadata, Encoding encoding, int count, Map<String, String> fields) {
    List<Band> bands =
        IntStream.range(0, count).mapToObj(i -> metadata.scaledBand(i, encoding)).toList();
    fields.put(NAMES, column(bands, band -> band.name().replace(',', ' ')));
    fields.put(WAVELENGTH_UNIT, metadata.wavelengthUnit());
    fields.put(WAVELENGTHS, column(bands, band -> Numbers.format(band.wavelength())));
    fields.put(WIDTHS, column(bands, band -> Numbers.format(band.fwhm())));
    fields.put(GOOD_BANDS, column(bands, band -> band.bad() ? "0" : "1"));
    fields.put(GAINS, column(bands, band -> Numbers.format(band.scale())));
    fields.put(OFFSETS, column(bands, band -> Numbers.format(band.offset())));
  }

  private static String column(List<Band> bands, Function<Band, String> value) {
    return bands.stream().map(value).allMatch(value.apply(Band.PLAIN)::equals)
        ? ""
        : bands.stream().map(value).collect(Collectors.joining(", "));
  }

  private static void addItem(String name, String value, Map<String, String> fields) {
    String plain = name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}_.-]+", " ").strip();
    if (isItem(plain)) {
      fields.put(plain, value);
    }
  }

  /** GDAL takes an underscore in a name for a blank. */
  private static boolean isItem(String name) {
    String spaced = name.replace('_', ' ');
    return !name.isEmpty() && !NOT_ITEMS.contains(spaced) && !spaced.startsWith(CARRIED);
  }

  /** Text that can neither end its value nor start another field. */
  private static String harmless(String value) {
    return value.replace('{', '(').replace('}', ')').replaceAll("\\R|\\p{Cntrl}", " ").strip();
  }

  private static String line(String name, String value) {
    boolean single =
        name.equals(UNIT) || name.equals(WAVELENGTH_UNIT) || name.equals(CLASSES) || isItem(name);
    if (single && !name.equals("description") && !value.isEmpty() && !value.contains(",")) {
      return name + " = " + value + "\n";
    }
    StringBuilder line = new StringBuilder(name + " = {");
    boolean wraps = !name.equals(EnviGeoreference.WKT) && !name.equals(EnviGeoreference.MAP_INFO);
    // Our own lists hold no blank after a comma; other text may only break at one.
    String gap = name.startsWith(CARRIED) ? "(?<=,)" : "(?<=,)(?= )";
    int lineStart = 0;
    for (String word : value.split(gap, -1)) {
      if (wraps && line.length() - lineStart > LINE_LENGTH && !word.strip().startsWith(";")) {
        lineStart = line.append('\n').length();
      }
      line.append(word);
    }
    return line + "}\n";
  }

  private static List<Double> numbers(Map<String, String> fields, String name) {
    return Numbers.parseAll(fields.getOrDefault(name, ""));
  }
}
