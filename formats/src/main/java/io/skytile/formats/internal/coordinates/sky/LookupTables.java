package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The distortions that Hubble's files hold as images of their own, D2IMARR and WCSDVARR. They are
 * copied into the metadata of the image that they correct, and so follow it wherever it goes.
 */
public final class LookupTables {
  private static final String DETECTOR = "D2IMDIS";
  private static final String OPTICS = "CPDIS";
  private static final String DETECTOR_HDU = "D2IMARR";
  private static final String OPTICS_HDU = "WCSDVARR";

  /** Older files name the one axis that the detector's table corrects. */
  private static final String OLD_AXIS = "AXISCORR";

  private static final int MAX_VALUES = 1 << 20;

  private LookupTables() {}

  /** Whether an image is such a table. */
  public static boolean isTable(ImageInfo image) {
    return image.name().equals(DETECTOR_HDU) || image.name().equals(OPTICS_HDU);
  }

  /** The image's metadata with those of the file's tables that its header asks for. */
  public static Metadata attached(ImageInfo image, ImageFile file) throws IOException {
    List<String> cards = image.metadata().cards();
    Cards header = Cards.of(cards);
    WcsKeys keys = new WcsKeys(header);
    Point reference =
        new Point(keys.ifNumber("CRPIX1").orElse(0), keys.ifNumber("CRPIX2").orElse(0));
    Map<String, String> items = new LinkedHashMap<>(image.metadata().items());
    for (String kind : List.of(DETECTOR, OPTICS)) {
      for (int axis = 1; axis <= 2; axis++) {
        String record = (kind.equals(DETECTOR) ? "D2IM" : "DP") + axis;
        Optional<ImageInfo> table = table(file, kind, field(cards, record, "EXTVER", 1));
        if (isAskedFor(keys, kind, axis) && table.isPresent()) {
          boolean swapped = field(cards, record, "AXIS." + axis, axis) != axis;
          items.put(item(kind, axis), read(file, table.get(), reference, swapped).encoded());
        }
      }
    }
    return image.metadata().withItems(items);
  }

  private static boolean isAskedFor(WcsKeys keys, String kind, int axis) {
    return kind.equals(DETECTOR) && keys.has(OLD_AXIS)
        ? keys.ifNumber(OLD_AXIS).orElse(0) == axis
        : keys.text(kind + axis).equals("LOOKUP");
  }

  private static String item(String kind, int axis) {
    return Metadata.WCS_TABLE_ITEM + kind + axis;
  }

  /** A value of a card such as {@code DP1 = 'EXTVER: 2'}, of which a header has several. */
  private static double field(List<String> cards, String key, String name, int absent) {
    return cards.stream()
        .filter(card -> CardText.keyword(card).equals(key))
        .map(CardText::text)
        .filter(text -> text.startsWith(name + ":"))
        .map(text -> CardText.number(CardText.ofNumber(key, text.substring(name.length() + 1))))
        .findFirst()
        .orElse((double) absent);
  }

  private static Optional<ImageInfo> table(ImageFile file, String kind, double version)
      throws IOException {
    return file.images().stream()
        .filter(each -> each.name().equals(kind.equals(DETECTOR) ? DETECTOR_HDU : OPTICS_HDU))
        .filter(each -> each.bands() == 1 && each.bounds().area() <= MAX_VALUES)
        .filter(each -> Cards.of(each.metadata().cards()).number("EXTVER").orElse(1) == version)
        .findFirst();
  }

  private static OffsetTable read(ImageFile file, ImageInfo table, Point reference, boolean swapped)
      throws IOException {
    float[] stored = new float[table.width() * table.height()];
    file.reader(table).read(table.bounds(), 0, 1, stored);
    float[] values = stored.clone();
    for (int i = 0; swapped && i < stored.length; i++) {
      values[i % table.width() * table.height() + i / table.width()] = stored[i];
    }
    Cards header = Cards.of(table.metadata().cards());
    Point step = new Point(header.number("CDELT1").orElse(1), header.number("CDELT2").orElse(1));
    Point start =
        new Point(
            firstNode(header, 1, step.x()) - reference.x(),
            firstNode(header, 2, step.y()) - reference.y());
    return new OffsetTable(swapped ? table.height() : table.width(), start, step, values);
  }

  /** With CRPIX and CRVAL at 0, as Hubble's tables have them, it lies on the first pixel. */
  private static double firstNode(Cards header, int axis, double step) {
    return header.number("CRVAL" + axis).orElse(0)
        - step * header.number("CRPIX" + axis).orElse(0)
        + 1;
  }

  /** SIP together with the tables that the header asks for; null without any of them. */
  static @Nullable PlaneMap around(
      @Nullable Distortion sip, WcsKeys keys, Map<String, String> items)
      throws UnusableWcsException {
    Pair detector = new Pair(take(keys, items, DETECTOR, 1), take(keys, items, DETECTOR, 2));
    Pair optics = new Pair(take(keys, items, OPTICS, 1), take(keys, items, OPTICS, 2));
    Pair none = new Pair(null, null);
    return detector.equals(none) && optics.equals(none) ? sip : new Chain(detector, sip, optics);
  }

  private static @Nullable OffsetTable take(
      WcsKeys keys, Map<String, String> items, String kind, int axis) throws UnusableWcsException {
    if (!isAskedFor(keys, kind, axis)) {
      return null;
    }
    String text = items.get(item(kind, axis));
    if (text == null) {
      throw new UnusableWcsException("the file lacks the look-up table of " + kind + axis);
    }
    return OffsetTable.decode(text);
  }

  private record Pair(@Nullable OffsetTable x, @Nullable OffsetTable y) implements Serializable {
    Point added(Point to, Point at) {
      return new Point(to.x() + (x == null ? 0 : x.at(at)), to.y() + (y == null ? 0 : y.at(at)));
    }
  }

  /** The detector's correction comes first, and both others start from its result. */
  private record Chain(Pair detector, @Nullable Distortion sip, Pair optics) implements PlaneMap {
    @Override
    public Point apply(Point point) {
      Point corrected = detector.added(point, point);
      return optics.added(sip == null ? corrected : sip.apply(corrected), corrected);
    }
  }
}
