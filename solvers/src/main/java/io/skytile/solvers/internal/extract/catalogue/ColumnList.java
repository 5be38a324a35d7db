package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.RowEncoder;
import io.skytile.solvers.internal.extract.catalogue.EllipseQuantity.Space;
import io.skytile.solvers.internal.extract.catalogue.FluxQuantity.Method;
import io.skytile.solvers.internal.extract.catalogue.PositionQuantity.Axis;
import io.skytile.solvers.internal.extract.catalogue.PositionQuantity.Centre;
import io.skytile.solvers.internal.extract.detect.SettingChecks;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The columns of a catalogue, in their order. */
public final class ColumnList implements Serializable {
  public static final ColumnList NONE = new ColumnList(List.of());

  /** What {@code extract} writes unless it is told otherwise. */
  public static final ColumnList STANDARD =
      of(
          SimpleQuantity.FILE,
          SimpleQuantity.EXT_NUMBER,
          SimpleQuantity.NUMBER,
          new PositionQuantity(Centre.BARYCENTRE, Axis.X_IMAGE),
          new PositionQuantity(Centre.BARYCENTRE, Axis.Y_IMAGE),
          new PositionQuantity(Centre.BARYCENTRE, Axis.ALPHA_J2000),
          new PositionQuantity(Centre.BARYCENTRE, Axis.DELTA_J2000),
          new EllipseQuantity(Centre.BARYCENTRE, false, EllipseQuantity.Figure.A, Space.IMAGE),
          new EllipseQuantity(Centre.BARYCENTRE, false, EllipseQuantity.Figure.B, Space.IMAGE),
          new EllipseQuantity(Centre.BARYCENTRE, false, EllipseQuantity.Figure.THETA, Space.IMAGE),
          SimpleQuantity.ISOAREAF_IMAGE,
          SimpleQuantity.FLUX_MAX,
          new FluxQuantity(Method.ISO, FluxQuantity.Figure.FLUX),
          new FluxQuantity(Method.APER, FluxQuantity.Figure.FLUX),
          new FluxQuantity(Method.APER, FluxQuantity.Figure.FLUXERR),
          SimpleQuantity.KRON_RADIUS,
          new FluxQuantity(Method.AUTO, FluxQuantity.Figure.FLUX),
          new FluxQuantity(Method.AUTO, FluxQuantity.Figure.FLUXERR),
          SimpleQuantity.FLAGS);

  private static final long serialVersionUID = 1;
  private static final int MAX_VIGNET_SIDE = 1024;

  private record Entry(Quantity quantity, List<Integer> shape) implements Serializable {
    int count() {
      return shape.isEmpty() ? 1 : shape.get(0) * (shape.size() == 1 ? 1 : shape.get(1));
    }

    String name() {
      return quantity.column().name();
    }

    boolean isCircle() {
      return quantity instanceof FluxQuantity light && light.method() == Method.APER;
    }
  }

  /** Apart, so that a run with the standard columns does not make them all. */
  private static final class Known {
    static final Pattern REQUEST =
        Pattern.compile("(\\w+)\\s*(?:[(\\[]\\s*(\\d{1,6})\\s*(?:,\\s*(\\d{1,6})\\s*)?[)\\]])?");
    static final Map<String, Quantity> BY_NAME = new LinkedHashMap<>();

    static {
      Stream.of(
              List.<Quantity>of(SimpleQuantity.values()),
              List.<Quantity>of(ProfileQuantity.values()),
              PositionQuantity.all(),
              EllipseQuantity.all(),
              FluxQuantity.all())
          .flatMap(List::stream)
          .forEach(quantity -> BY_NAME.put(quantity.column().name(), quantity));
    }
  }

  private final List<Entry> entries;
  private final EnumSet<ExtraMeasurement> needs = EnumSet.noneOf(ExtraMeasurement.class);

  private ColumnList(List<Entry> entries) {
    this.entries = List.copyOf(entries);
    for (Entry entry : entries) {
      needs.addAll(entry.quantity().needs());
      if (entry.isCircle() && entry.count() > 1) {
        needs.add(ExtraMeasurement.CIRCLES);
      }
    }
  }

  private static ColumnList of(Quantity... quantities) {
    List<Entry> entries = new ArrayList<>();
    for (Quantity quantity : quantities) {
      entries.add(new Entry(quantity, List.of()));
    }
    return new ColumnList(entries);
  }

  /** Every column that can be asked for. */
  public static Set<String> knownNames() {
    return Known.BY_NAME.keySet();
  }

  /** The name within a request such as {@code VIGNET(35,35)}. */
  public static String nameOf(String request) {
    return request.split("[(\\[]", -1)[0].strip().toUpperCase(Locale.ROOT);
  }

  /** With a column such as {@code FLUX_APER(3)} at the end, or in the place of its namesake. */
  public ColumnList with(String request) {
    Quantity quantity = Known.BY_NAME.get(nameOf(request));
    if (quantity == null) {
      throw new IllegalArgumentException("The column " + nameOf(request) + " is not implemented");
    }
    return with(quantity, request);
  }

  /** With an empty column in the place of one that is not implemented. */
  public ColumnList withMissing(String request) {
    return with(new MissingQuantity(nameOf(request)), request);
  }

  private ColumnList with(Quantity quantity, String request) {
    Entry added = new Entry(quantity, shape(quantity, request));
    List<Entry> changed = new ArrayList<>(entries);
    changed.replaceAll(entry -> entry.quantity().equals(quantity) ? added : entry);
    if (!changed.contains(added)) {
      changed.add(added);
    }
    return new ColumnList(changed);
  }

  private static List<Integer> shape(Quantity quantity, String request) {
    Matcher parts = Known.REQUEST.matcher(request.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + request + "' is no column; write NAME, FLUX_APER(3) or VIGNET(35,35)");
    }
    int first = parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2));
    if (quantity == SimpleQuantity.VIGNET
        || (quantity instanceof MissingQuantity && parts.group(3) != null)) {
      if (parts.group(3) == null) {
        throw new IllegalArgumentException("VIGNET needs a width and a height: VIGNET(35,35)");
      }
      int second = Integer.parseInt(parts.group(3));
      SettingChecks.within("VIGNET's width", first, 1, MAX_VIGNET_SIDE);
      SettingChecks.within("VIGNET's height", second, 1, MAX_VIGNET_SIDE);
      return List.of(first, second);
    }
    boolean vector =
        quantity == SimpleQuantity.FLUX_RADIUS
            || quantity == ProfileQuantity.FLUX_GROWTH
            || quantity == ProfileQuantity.MAG_GROWTH
            || quantity instanceof MissingQuantity
            || new Entry(quantity, List.of()).isCircle();
    if (parts.group(3) != null || first == 0 || (first > 1 && !vector)) {
      throw new IllegalArgumentException(
          request + ": this column holds " + (vector ? "a list of values" : "a single value"));
    }
    return first == 1 ? List.of() : List.of(first);
  }

  public ColumnList without(String name) {
    return new ColumnList(entries.stream().filter(entry -> !entry.name().equals(name)).toList());
  }

  public boolean has(String name) {
    return entries.stream().anyMatch(entry -> entry.name().equals(name));
  }

  public int size() {
    return entries.size();
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** The names of the columns that are not implemented. */
  public List<String> missing() {
    return entries.stream()
        .filter(entry -> entry.quantity() instanceof MissingQuantity)
        .map(Entry::name)
        .toList();
  }

  public boolean fitsPsf() {
    return needs(ExtraMeasurement.PSF) || needs(ExtraMeasurement.POINT_SOURCE);
  }

  public boolean hasPetrosian() {
    return needs(ExtraMeasurement.PETROSIAN);
  }

  /** The values in a cell of this quantity; 1 if it has no column. */
  int valuesOf(Quantity quantity) {
    for (Entry entry : entries) {
      if (entry.quantity().equals(quantity)) {
        return entry.count();
      }
    }
    return 1;
  }

  public boolean readsFlagImage() {
    return needs(ExtraMeasurement.IMAGE_FLAGS);
  }

  Set<ExtraMeasurement> extras() {
    return Collections.unmodifiableSet(needs);
  }

  boolean needs(ExtraMeasurement need) {
    return needs.contains(need);
  }

  /** How many circles the columns show. */
  int circles() {
    int most = 0;
    for (Entry entry : entries) {
      most = Math.max(most, entry.isCircle() ? entry.count() : 0);
    }
    return most;
  }

  /** VIGNET's width and height, or empty. */
  List<Integer> vignetShape() {
    for (Entry entry : entries) {
      if (entry.quantity() == SimpleQuantity.VIGNET) {
        return entry.shape();
      }
    }
    return List.of();
  }

  public int valuesInRow() {
    int values = 0;
    for (Entry entry : entries) {
      values += entry.count();
    }
    return values;
  }

  void requireFits(int apertures, int fractions) {
    for (Entry entry : entries) {
      if (entry.isCircle() && entry.count() > apertures) {
        throw tooLong(entry, "apertures, but PHOT_APERTURES or --aperture-radius gives", apertures);
      }
      if (entry.quantity() == SimpleQuantity.FLUX_RADIUS && entry.count() > fractions) {
        throw tooLong(entry, "fractions, but PHOT_FLUXFRAC or --flux-fractions gives", fractions);
      }
    }
  }

  private static IllegalArgumentException tooLong(Entry entry, String words, int given) {
    return new IllegalArgumentException(
        entry.name()
            + "("
            + entry.count()
            + ") needs "
            + entry.count()
            + " "
            + words
            + " "
            + given);
  }

  List<Column> columns(int fileNameSize) {
    List<Column> columns = new ArrayList<>();
    for (Entry entry : entries) {
      Column column = entry.quantity().column().withShape(entry.shape());
      columns.add(entry.quantity() == SimpleQuantity.FILE ? column.withSize(fileNameSize) : column);
    }
    return List.copyOf(columns);
  }

  void encode(String file, Row row, RowEncoder out) throws IOException {
    for (Entry entry : entries) {
      if (entry.quantity() == SimpleQuantity.FILE) {
        out.text(file);
        continue;
      }
      for (int element = 0; element < entry.count(); element++) {
        out.number(entry.quantity().value(row, element));
      }
    }
  }

  /** As {@code --columns} takes them. */
  @Override
  public String toString() {
    StringJoiner names = new StringJoiner(",");
    for (Entry entry : entries) {
      String shape = entry.shape().toString().replace(" ", "").replace('[', '(').replace(']', ')');
      names.add(entry.name() + (entry.shape().isEmpty() ? "" : shape));
    }
    return names.toString();
  }
}
