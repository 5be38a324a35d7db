package io.skytile.formats.internal.wcs;

import io.skytile.formats.internal.fits.Cards;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the celestial WCS of a FITS header, after Calabretta and Greisen (2002). */
final class WcsHeader {
  /** SIP, look-up tables, and the plate solution of the Digitized Sky Survey. */
  private static final List<String> DISTORTION_KEYS =
      List.of(
          "A_ORDER",
          "B_ORDER",
          "CPDIS1",
          "CPDIS2",
          "CQDIS1",
          "CQDIS2",
          "D2IMDIS1",
          "D2IMDIS2",
          "D2IMFILE",
          "AMDX1");

  private static final Pattern PARAMETER = Pattern.compile("PV[12]_\\d+");

  /** An equinox before this year is Besselian, in the FK4 frame. */
  private static final double FK5_FROM = 1984;

  private final Cards header;

  /** The axis of right ascension, 1 or 2; the other is declination. */
  private final int longitude;

  WcsHeader(Cards header) {
    this.header = header;
    this.longitude = text("CTYPE1").startsWith("DEC-") ? 2 : 1;
  }

  /** Why positions would be wrong, or empty. */
  Optional<String> obstacle() {
    String type = text("CTYPE" + longitude);
    String other = text("CTYPE" + (3 - longitude));
    if (!type.startsWith("RA--") || !other.startsWith("DEC-")) {
      return Optional.of(
          type.isEmpty()
              ? "the header has no WCS"
              : "the axes are " + type + " and " + other + ", not RA and DEC");
    }
    if (!type.equals("RA---TAN") || !other.equals("DEC--TAN")) {
      String code = (type.equals("RA---TAN") ? other : type).substring(4).replaceFirst("^-+", "");
      return Optional.of("the projection " + code + " is not supported");
    }
    for (String key : header.keys()) {
      if (DISTORTION_KEYS.contains(key) || (key.startsWith("PV") && isParameter(key))) {
        return Optional.of("the distortion (" + key + ") is not supported");
      }
    }
    return frameObstacle().or(this::scaleObstacle);
  }

  SkyProjection projection() {
    double[] cd = degreesPerPixel();
    int east = 2 * (longitude - 1);
    int north = 2 - east;
    double delta = number("CRVAL" + (3 - longitude), 0);
    double turn = Math.toRadians(number("LONPOLE", delta >= 90 ? 0 : 180) - 180);
    double sin = StrictMath.sin(turn);
    double cos = StrictMath.cos(turn);
    double[] matrix = new double[4];
    for (int axis = 0; axis < 2; axis++) {
      matrix[axis] = Math.toRadians(cos * cd[east + axis] + sin * cd[north + axis]);
      matrix[2 + axis] = Math.toRadians(cos * cd[north + axis] - sin * cd[east + axis]);
    }
    return new SkyProjection(
        number("CRPIX1", 0) - 1,
        number("CRPIX2", 0) - 1,
        matrix,
        number("CRVAL" + longitude, 0),
        delta);
  }

  private boolean isParameter(String key) {
    return PARAMETER.matcher(key).matches() && number(key, 0) != 0;
  }

  private Optional<String> frameObstacle() {
    String frame = header.text("RADESYS").isPresent() ? text("RADESYS") : text("RADECSYS");
    String year = header.text("EQUINOX").orElse("").replaceFirst("^[JB]", "");
    // EPOCH is the old name of EQUINOX, but many cameras put the date of observation there.
    double epoch = number("EPOCH", 2000);
    double equinox =
        year.matches("\\d{4}(\\.\\d*)?")
            ? Double.parseDouble(year)
            : number("EQUINOX", frame.isEmpty() || epoch < FK5_FROM ? epoch : 2000);
    boolean j2000 = frame.isEmpty() || frame.equals("FK5") || frame.equals("J2000");
    if (frame.equals("ICRS") || (j2000 && equinox == 2000)) {
      return Optional.empty();
    }
    String found = j2000 ? "equinox " + equinox : frame;
    return Optional.of("the coordinates are of " + found + ", not J2000");
  }

  private Optional<String> scaleObstacle() {
    for (String key : List.of("CUNIT1", "CUNIT2")) {
      if (!text(key).isEmpty() && !text(key).startsWith("DEG")) {
        return Optional.of(key + " is " + header.text(key).orElse("") + ", not deg");
      }
    }
    for (String key : List.of("CRVAL1", "CRVAL2", "CRPIX1", "CRPIX2")) {
      if (header.number(key).isEmpty()) {
        return Optional.of("the WCS lacks " + key);
      }
    }
    double[] cd = degreesPerPixel();
    boolean scaled = has("CD") || has("PC") || header.number("CDELT1").isPresent();
    return scaled && cd[0] * cd[3] != cd[1] * cd[2]
        ? Optional.empty()
        : Optional.of("the WCS has no pixel scale");
  }

  /** The CD matrix, row by row. As in WCSLIB, PC wins over CD, and CD over CROTA2. */
  private double[] degreesPerPixel() {
    double scale1 = number("CDELT1", 1);
    double scale2 = number("CDELT2", 1);
    if (has("PC")) {
      return new double[] {
        scale1 * pc(1, 1), scale1 * pc(1, 2), scale2 * pc(2, 1), scale2 * pc(2, 2)
      };
    }
    if (has("CD")) {
      return new double[] {cd(1, 1), cd(1, 2), cd(2, 1), cd(2, 2)};
    }
    // The angle belongs to the latitude's axis, and turns from longitude towards it.
    double angle = Math.toRadians(number("CROTA" + (3 - longitude), 0));
    double sin = StrictMath.sin(longitude == 1 ? angle : -angle);
    double cos = StrictMath.cos(angle);
    return new double[] {scale1 * cos, -scale2 * sin, scale1 * sin, scale2 * cos};
  }

  private boolean has(String matrix) {
    for (int i = 0; i < 4; i++) {
      if (!Double.isNaN(element(matrix, i / 2 + 1, i % 2 + 1, Double.NaN))) {
        return true;
      }
    }
    return false;
  }

  private double pc(int row, int column) {
    return element("PC", row, column, row == column ? 1 : 0);
  }

  private double cd(int row, int column) {
    return element("CD", row, column, 0);
  }

  /** Also under the name of an early draft, such as PC001002. */
  private double element(String matrix, int row, int column, double absent) {
    return number(matrix + row + "_" + column, number(matrix + "00" + row + "00" + column, absent));
  }

  private double number(String key, double absent) {
    return header.number(key).orElse(absent);
  }

  private String text(String key) {
    return header.text(key).orElse("").strip().toUpperCase(Locale.ROOT);
  }
}
