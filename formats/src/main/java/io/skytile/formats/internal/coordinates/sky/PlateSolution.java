package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.coordinates.sky.Distortion.Term;
import java.util.ArrayList;
import java.util.List;

/** Reads the plate solution of the Digitized Sky Survey: a polynomial of millimetres, on TAN. */
final class PlateSolution {
  /** The powers of the axis's own coordinate, the other one and the radius, for AMDX1 to AMDX13. */
  private static final int[][] POWERS = {
    {1, 0, 0}, {0, 1, 0}, {0, 0, 0}, {2, 0, 0}, {1, 1, 0}, {0, 2, 0}, {0, 0, 2}, {3, 0, 0},
    {2, 1, 0}, {1, 2, 0}, {0, 3, 0}, {1, 0, 2}, {1, 0, 4}
  };

  private static final double MICRONS_PER_MM = 1000;

  private PlateSolution() {}

  static boolean isDeclared(WcsKeys keys) {
    return keys.has("AMDX1");
  }

  static SkyProjection read(WcsKeys keys) throws UnusableWcsException {
    double xStep = keys.number("XPIXELSZ");
    double yStep = keys.number("YPIXELSZ");
    double xScale = Math.toRadians(keys.number("AMDX1") / 3600);
    double yScale = Math.toRadians(keys.number("AMDY1") / 3600);
    if (xStep * yStep * xScale * yScale == 0) {
      throw new UnusableWcsException("the plate solution has no pixel scale");
    }
    // CNPIX counts the corners of the scan's pixels.
    Point centre =
        new Point(
            keys.number("PPO3") / xStep - keys.number("CNPIX1") - 0.5,
            keys.number("PPO6") / yStep - keys.number("CNPIX2") - 0.5);
    PixelPlane plane =
        new PixelPlane(
            centre,
            null,
            new Matrix(-xStep / MICRONS_PER_MM, 0, 0, yStep / MICRONS_PER_MM),
            new Distortion(
                terms(keys, "AMDX"), terms(keys, "AMDY").stream().map(Term::swapped).toList()),
            new Matrix(xScale, 0, 0, yScale));
    double alpha = 15 * sexagesimal(keys, "PLTRAH", "PLTRAM", "PLTRAS");
    double delta = sexagesimal(keys, "PLTDECD", "PLTDECM", "PLTDECS");
    return new SkyProjection(
        plane,
        new SphereProjection.Gnomonic(),
        new Rotation(alpha, keys.text("PLTDECSN").startsWith("-") ? -delta : delta, 180),
        keys.has("EQUINOX") ? FrameKeys.read(keys, "RA--") : null);
  }

  /** In units of the first, which is the plate's scale. Later terms are of a star's magnitude. */
  private static List<Term> terms(WcsKeys keys, String family) throws UnusableWcsException {
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < POWERS.length; i++) {
      double coefficient = keys.number(family + (i + 1), 0) / keys.number(family + 1);
      terms.add(new Term(coefficient, POWERS[i][0], POWERS[i][1], POWERS[i][2]));
    }
    return terms;
  }

  private static double sexagesimal(WcsKeys keys, String whole, String minutes, String seconds)
      throws UnusableWcsException {
    return keys.number(whole) + keys.number(minutes) / 60 + keys.number(seconds) / 3600;
  }
}
