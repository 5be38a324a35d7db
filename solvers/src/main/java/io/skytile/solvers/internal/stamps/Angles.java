package io.skytile.solvers.internal.stamps;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.table.TableReader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sky coordinates, as tables hold them. */
final class Angles {
  /** The degrees in an hour of right ascension. */
  static final double HOUR = 15;

  private static final Pattern SEXAGESIMAL =
      Pattern.compile(
          "([-+\u2212]?)(\\d{1,3})([:hd\u00b0 ]) *(\\d{1,2})[:m' ] *(\\d{1,2}(?:\\.\\d*)?)[s\"]?");

  private Angles() {}

  /**
   * A cell in degrees: a number, or text such as 12:34:56.7 or -00d30m00s.
   *
   * @param unit the degrees in the first field of such text, unless that is marked as degrees
   */
  static double read(TableReader table, int column, double unit) throws BadInputException {
    Matcher parts = SEXAGESIMAL.matcher(table.text(column).strip());
    if (!parts.matches()) {
      return table.number(column);
    }
    double value =
        Double.parseDouble(parts.group(2))
            + Double.parseDouble(parts.group(4)) / 60
            + Double.parseDouble(parts.group(5)) / 3600;
    boolean negative = !parts.group(1).isEmpty() && !parts.group(1).equals("+");
    return (negative ? -value : value) * ("d\u00b0".contains(parts.group(3)) ? 1 : unit);
  }

  /** The unit vector towards a position in degrees. */
  static double[] direction(double ra, double dec) {
    double across = Math.cos(Math.toRadians(dec));
    return new double[] {
      across * Math.cos(Math.toRadians(ra)),
      across * Math.sin(Math.toRadians(ra)),
      Math.sin(Math.toRadians(dec))
    };
  }

  static double cosineBetween(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
