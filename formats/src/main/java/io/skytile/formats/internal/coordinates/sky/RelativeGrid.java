package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.fits.Cards;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Relates frames to each other where none has a place on the sky. Its world is a plane, measured in
 * the pixels of some reference frame, from 0.
 *
 * <p>A header declares it with {@code CTYPE1 = 'XREL'} and {@code CTYPE2 = 'YREL'}, which every
 * FITS reader takes for plain linear axes, and names the plane in {@code RELGRID}. CRPIX, CRVAL, CD
 * and SIP terms have their usual meaning.
 */
public final class RelativeGrid implements WorldMapping {
  private static final long serialVersionUID = 1;
  private static final String FIRST_AXIS = "XREL";
  private static final String SECOND_AXIS = "YREL";
  private static final String NAME_KEY = "RELGRID";
  private static final Pattern NAME = Pattern.compile("[\\w.+-]{1,68}");

  private final String name;
  private final String world;
  private final PixelPlane plane;
  private final Point reference;

  private RelativeGrid(String name, PixelPlane plane, Point reference) {
    this.name = name;
    this.world = "the relative grid " + name;
    this.plane = plane;
    this.reference = reference;
  }

  /**
   * The cards that put an image on a relative grid. SIP terms may be added to them.
   *
   * @param name tells the plane from all others: up to 68 letters, digits and {@code _.+-}
   * @param referencePixel the x and y, from 0, about which SIP terms count
   * @param place where that pixel lies in the plane
   * @param steps the plane's x for a step along the image's x and along its y, then the plane's y
   */
  public static List<String> cards(
      String name, double[] referencePixel, double[] place, double[] steps) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException("Not a name for a relative grid: " + name);
    }
    List<String> cards = new ArrayList<>();
    cards.add(CardText.ofText(NAME_KEY, name));
    for (int axis = 1; axis <= 2; axis++) {
      cards.add(CardText.ofText("CTYPE" + axis, axis == 1 ? FIRST_AXIS : SECOND_AXIS));
      cards.add(number("CRPIX" + axis, referencePixel[axis - 1] + 1));
      cards.add(number("CRVAL" + axis, place[axis - 1]));
      cards.add(number("CD" + axis + "_1", steps[2 * axis - 2]));
      cards.add(number("CD" + axis + "_2", steps[2 * axis - 1]));
    }
    return cards;
  }

  private static String number(String key, double value) {
    return CardText.ofNumber(key, Double.toString(value));
  }

  static boolean isDeclared(Cards header) {
    return header.text("CTYPE1").orElse("").equals(FIRST_AXIS)
        && header.text("CTYPE2").orElse("").equals(SECOND_AXIS);
  }

  static RelativeGrid read(Cards header) throws UnusableWcsException {
    WcsKeys keys = new WcsKeys(header);
    String name =
        header
            .text(NAME_KEY)
            .orElseThrow(() -> new UnusableWcsException("the relative grid lacks " + NAME_KEY));
    return new RelativeGrid(
        name,
        new LinearKeys(keys).plane(DistortionKeys.sip(keys), null),
        new Point(keys.number("CRVAL1"), keys.number("CRVAL2")));
  }

  /** The value of RELGRID, for the {@link #cards} of another image on this plane. */
  public String name() {
    return name;
  }

  @Override
  public String world() {
    return world;
  }

  /** The linear keys are read as degrees, and so arrive in radians. */
  @Override
  public double[] toWorld(double x, double y) {
    Point offset = plane.toPlane(new Point(x, y));
    return new double[] {
      reference.x() + Math.toDegrees(offset.x()), reference.y() + Math.toDegrees(offset.y())
    };
  }

  @Override
  public double[] toPixel(double first, double second) {
    Point pixel =
        plane.toPixel(
            new Point(
                Math.toRadians(first - reference.x()), Math.toRadians(second - reference.y())));
    return new double[] {pixel.x(), pixel.y()};
  }

  @Override
  public double pixelArea(double x, double y) {
    double[] left = toWorld(x - 0.5, y);
    double[] right = toWorld(x + 0.5, y);
    double[] down = toWorld(x, y - 0.5);
    double[] up = toWorld(x, y + 0.5);
    return Math.abs(
        (right[0] - left[0]) * (up[1] - down[1]) - (right[1] - left[1]) * (up[0] - down[0]));
  }
}
