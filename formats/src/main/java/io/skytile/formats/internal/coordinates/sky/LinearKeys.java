package io.skytile.formats.internal.coordinates.sky;

import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Reads the reference point, the matrix and the units (Greisen and Calabretta 2002). */
final class LinearKeys {
  private final WcsKeys keys;

  LinearKeys(WcsKeys keys) {
    this.keys = keys;
  }

  /** CRVAL, in degrees. */
  double reference(int axis) throws UnusableWcsException {
    return keys.number("CRVAL" + axis) * degreesPerUnit(axis);
  }

  /** As in WCSLIB, PC wins over CD, and CD over CROTA. */
  PixelPlane plane(@Nullable PlaneMap sip, @Nullable Distortion tpv) throws UnusableWcsException {
    Point origin = new Point(keys.number("CRPIX1") - 1, keys.number("CRPIX2") - 1);
    Matrix matrix;
    Point degrees = new Point(1, 1);
    if (has("CD") && !has("PC")) {
      matrix = matrix("CD", 0, new Point(degreesPerUnit(1), degreesPerUnit(2)));
    } else {
      degrees = new Point(step(1), step(2));
      matrix = has("PC") ? matrix("PC", 1, new Point(1, 1)) : turn(degrees.y() / degrees.x());
    }
    double first = Math.toRadians(degrees.x());
    double second = Math.toRadians(degrees.y());
    boolean scaled = has("CD") || has("PC") || (keys.has("CDELT1") && keys.has("CDELT2"));
    if (!scaled || !(Math.abs(matrix.determinant() * first * second) > 0)) {
      throw new UnusableWcsException("the WCS has no pixel scale");
    }
    Matrix scale =
        keys.longitudeAxis() == 1
            ? new Matrix(first, 0, 0, second)
            : new Matrix(0, second, first, 0);
    return new PixelPlane(origin, sip, matrix, tpv, scale);
  }

  private boolean has(String family) throws UnusableWcsException {
    return !keys.row(family, 1).isEmpty() || !keys.row(family, 2).isEmpty();
  }

  private double step(int axis) throws UnusableWcsException {
    return keys.number("CDELT" + axis, 1) * degreesPerUnit(axis);
  }

  private Matrix matrix(String family, double diagonal, Point rowFactors)
      throws UnusableWcsException {
    Map<Integer, Double> first = row(family, 1);
    Map<Integer, Double> second = row(family, 2);
    return new Matrix(
        rowFactors.x() * first.getOrDefault(1, diagonal),
        rowFactors.x() * first.getOrDefault(2, 0.0),
        rowFactors.y() * second.getOrDefault(1, 0.0),
        rowFactors.y() * second.getOrDefault(2, diagonal));
  }

  private Map<Integer, Double> row(String family, int axis) throws UnusableWcsException {
    SortedMap<Integer, Double> row = keys.row(family, axis);
    for (Map.Entry<Integer, Double> further : row.tailMap(3).entrySet()) {
      if (further.getValue() != 0) {
        throw UnusableWcsException.unsupported(
            "a position that depends on a third axis (%s%d_%d)"
                .formatted(family, axis, further.getKey()));
      }
    }
    return row;
  }

  /** The angle belongs to the latitude's axis, and turns from longitude towards it. */
  private Matrix turn(double stepRatio) throws UnusableWcsException {
    double angle = Math.toRadians(keys.number("CROTA" + keys.latitudeAxis(), 0));
    double sin = StrictMath.sin(keys.longitudeAxis() == 1 ? angle : -angle);
    double cos = StrictMath.cos(angle);
    return new Matrix(cos, -sin * stepRatio, sin / stepRatio, cos);
  }

  private double degreesPerUnit(int axis) throws UnusableWcsException {
    String unit = keys.text("CUNIT" + axis).toLowerCase(Locale.ROOT);
    return switch (unit) {
      case "arcmin", "arcmins" -> 1 / 60.0;
      case "arcsec", "arcsecs" -> 1 / 3600.0;
      case "mas" -> 1 / 3_600_000.0;
      case "rad", "radian", "radians" -> Math.toDegrees(1);
      default -> {
        if (!unit.isEmpty() && !unit.startsWith("deg")) {
          throw UnusableWcsException.unsupported("the unit '" + unit + "' of CUNIT" + axis);
        }
        yield 1;
      }
    };
  }
}
