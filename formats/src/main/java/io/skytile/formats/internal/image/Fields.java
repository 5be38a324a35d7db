package io.skytile.formats.internal.image;

import static io.skytile.formats.internal.coordinates.Numbers.at;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.ControlPoint;
import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.GeoKey;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.coordinates.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Metadata as named lines of printable ASCII. A format carries in this form whatever it has no
 * words of its own for. Every field is present; an absent value is empty.
 */
public final class Fields {
  private static final String VERSION_FIELD = "version";
  private static final String VERSION = "1";

  /** Separators of ours, and what would end a value in an ENVI header. */
  private static final String RESERVED = ",{}";

  private static final int POINT_LENGTH = 5;

  private final Map<String, String> values;

  private Fields(Map<String, String> values) {
    this.values = values;
  }

  /** The fields in which {@code whole} differs from what a format could {@code keep} of it. */
  public static Map<String, String> lost(Metadata whole, Metadata keep) {
    Map<String, String> differing = flatten(whole);
    differing.entrySet().removeAll(flatten(keep).entrySet());
    Map<String, String> lost = new LinkedHashMap<>();
    if (!differing.isEmpty()) {
      lost.put(VERSION_FIELD, VERSION);
      lost.putAll(differing);
    }
    return lost;
  }

  /** Puts {@link #lost} fields back. Those of another version are passed over. */
  public static Metadata restore(Metadata kept, Map<String, String> lost) {
    if (!VERSION.equals(lost.get(VERSION_FIELD))) {
      return kept;
    }
    Map<String, String> values = flatten(kept);
    values.putAll(lost);
    return new Fields(values).metadata();
  }

  private static Map<String, String> flatten(Metadata metadata) {
    Map<String, String> out = new LinkedHashMap<>();
    out.put("cards", join(metadata.cards().stream().map(String::stripTrailing)));
    flatten(metadata.georeference(), out);
    out.put("unit", join(Stream.of(metadata.unit())));
    out.put("names", column(metadata, band -> Escapes.escape(band.name(), RESERVED)));
    out.put("units", column(metadata, band -> Escapes.escape(band.unit(), RESERVED)));
    out.put("wavelengths", column(metadata, band -> Numbers.format(band.wavelength())));
    out.put("widths", column(metadata, band -> Numbers.format(band.fwhm())));
    out.put("bad", column(metadata, band -> band.bad() ? "1" : "0"));
    out.put("scales", column(metadata, band -> Numbers.format(band.scale())));
    out.put("offsets", column(metadata, band -> Numbers.format(band.offset())));
    out.put("wavelength_unit", join(Stream.of(metadata.wavelengthUnit())));
    out.put("colour", metadata.colour().model().name());
    out.put("alpha", metadata.colour().alpha() ? "1" : "");
    out.put("palette", Numbers.formatAll(metadata.colour().palette().stream()));
    out.put(
        "items",
        join(
            metadata.items().entrySet().stream()
                .flatMap(e -> Stream.of(e.getKey(), e.getValue()))));
    out.put("history", join(metadata.history().stream()));
    return out;
  }

  private static void flatten(Georeference place, Map<String, String> out) {
    Affine t = place.transform();
    out.put("transform", t == null ? "" : Numbers.formatAll(t.coefficients().stream()));
    out.put(
        "points",
        Numbers.formatAll(
            place.controlPoints().stream()
                .flatMap(p -> Stream.of(p.column(), p.row(), p.x(), p.y(), p.z()))));
    out.put("rpc", Numbers.formatAll(place.rpc().stream()));
    out.put("geokeys", join(place.crs().keys().stream().map(Fields::format)));
    out.put("wkt", join(Stream.of(place.crs().wkt())));
    out.put("map_info", join(Stream.of(place.crs().mapInfo())));
    out.put("projection_info", join(Stream.of(place.crs().projectionInfo())));
  }

  private static String format(GeoKey key) {
    if (!key.codes().isEmpty()) {
      return key.id() + ":code:" + Numbers.formatAll(key.codes().stream());
    }
    return key.numbers().isEmpty()
        ? key.id() + ":text:" + key.text()
        : key.id() + ":number:" + Numbers.formatAll(key.numbers().stream());
  }

  private static String column(Metadata metadata, Function<Band, String> value) {
    List<String> words = metadata.bands().stream().map(value).toList();
    return words.stream().allMatch(value.apply(Band.PLAIN)::equals) ? "" : String.join(",", words);
  }

  private static String join(Stream<String> texts) {
    return texts.map(text -> Escapes.escape(text, RESERVED)).collect(Collectors.joining(","));
  }

  private Metadata metadata() {
    Map<String, String> items = new LinkedHashMap<>();
    List<String> pairs = texts("items");
    for (int i = 0; i + 1 < pairs.size(); i += 2) {
      items.put(pairs.get(i), pairs.get(i + 1));
    }
    Colour.Model model =
        Stream.of(Colour.Model.values())
            .filter(known -> known.name().equals(text("colour")))
            .findFirst()
            .orElse(Colour.Model.GREY);
    List<Integer> palette = numbers("palette").stream().map(Double::intValue).toList();
    return new Metadata(
        texts("cards").stream().map(card -> CardText.pad(card, CardText.LENGTH)).toList(),
        georeference(),
        text("unit"),
        bands(),
        text("wavelength_unit"),
        new Colour(model, !text("alpha").isEmpty(), palette),
        items,
        texts("history"));
  }

  private Georeference georeference() {
    List<Double> t = numbers("transform");
    List<Double> p = numbers("points");
    List<ControlPoint> points = new ArrayList<>();
    for (int i = 0; i + POINT_LENGTH <= p.size(); i += POINT_LENGTH) {
      points.add(
          new ControlPoint(p.get(i), p.get(i + 1), p.get(i + 2), p.get(i + 3), p.get(i + 4)));
    }
    List<GeoKey> keys = new ArrayList<>();
    for (String key : texts("geokeys")) {
      List<String> parts = List.of(key.split(":", 3));
      String kind = at(parts, 1, "");
      String value = at(parts, 2, "");
      List<Double> numbers = Numbers.parseAll(value);
      keys.add(
          new GeoKey(
              (int) Numbers.parse(parts.get(0), 0),
              kind.equals("code") ? numbers.stream().map(Double::intValue).toList() : List.of(),
              kind.equals("number") ? numbers : List.of(),
              kind.equals("text") ? value : ""));
    }
    return new Georeference(
        t.size() == 6
            ? new Affine(t.get(0), t.get(1), t.get(2), t.get(3), t.get(4), t.get(5))
            : null,
        points,
        new Crs(keys, text("wkt"), text("map_info"), text("projection_info")),
        numbers("rpc"));
  }

  private List<Band> bands() {
    List<String> names = texts("names");
    List<String> units = texts("units");
    List<Double> wavelengths = numbers("wavelengths");
    List<Double> widths = numbers("widths");
    List<Double> bad = numbers("bad");
    List<Double> scales = numbers("scales");
    List<Double> offsets = numbers("offsets");
    int count =
        Stream.of(names, units, wavelengths, widths, bad, scales, offsets)
            .mapToInt(List::size)
            .max()
            .orElse(0);
    List<Band> bands = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      bands.add(
          new Band(
              at(names, i, ""),
              at(units, i, ""),
              at(wavelengths, i, Double.NaN),
              at(widths, i, Double.NaN),
              at(bad, i, 0.0) != 0,
              at(scales, i, 1.0),
              at(offsets, i, 0.0)));
    }
    return bands;
  }

  private String text(String name) {
    return at(texts(name), 0, "");
  }

  private List<String> texts(String name) {
    return Numbers.words(values.getOrDefault(name, "")).stream().map(Escapes::unescape).toList();
  }

  private List<Double> numbers(String name) {
    return Numbers.parseAll(values.getOrDefault(name, ""));
  }
}
