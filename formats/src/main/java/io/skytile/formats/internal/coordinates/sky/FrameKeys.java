package io.skytile.formats.internal.coordinates.sky;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads which system a header's coordinates are of. */
final class FrameKeys {
  private static final Pattern YEAR = Pattern.compile("[JB]?(\\d{4}(\\.\\d*)?)");

  /** An equinox before this year is Besselian, in the FK4 frame. */
  private static final double FK5_FROM = 1984;

  private static final double MOST_YEARS_FROM_2000 = 500;

  private FrameKeys() {}

  /**
   * Null for ICRS and for FK5 of 2000. They differ by 0.03 arcseconds at most, and most headers
   * that say FK5 were fitted to a catalogue in ICRS.
   *
   * @param longitude the first four letters of that axis's CTYPE
   */
  static @Nullable ReferenceFrame read(WcsKeys keys, String longitude) throws UnusableWcsException {
    if (longitude.equals("GLON") || longitude.equals("SLON")) {
      return longitude.equals("GLON") ? ReferenceFrame.galactic() : ReferenceFrame.supergalactic();
    }
    String stated = keys.text(keys.has("RADESYS") ? "RADESYS" : "RADECSYS");
    double equinox = stated.equals("ICRS") ? 2000 : equinox(keys, stated);
    String name = !stated.isEmpty() ? stated : equinox < FK5_FROM ? "FK4" : "FK5";
    ReferenceFrame equator =
        switch (name) {
          case "ICRS" -> null;
          case "FK5", "J2000" -> equinox == 2000 ? null : ReferenceFrame.fk5(equinox);
          case "FK4", "B1950" -> ReferenceFrame.fk4(equinox);
          case "FK4-NO-E" -> ReferenceFrame.fk4WithoutAberration(equinox);
          default -> throw UnusableWcsException.unsupported("the frame " + name);
        };
    return longitude.equals("ELON")
        ? (equator == null ? ReferenceFrame.icrs() : equator).ecliptic(equinox)
        : equator;
  }

  private static double equinox(WcsKeys keys, String frame) throws UnusableWcsException {
    Matcher year = YEAR.matcher(keys.text("EQUINOX"));
    double equinox =
        year.matches()
            ? Double.parseDouble(year.group(1))
            : keys.ifNumber("EQUINOX").orElse(Double.NaN);
    equinox = Double.isNaN(equinox) ? fromEpoch(keys, frame) : equinox;
    if (Math.abs(equinox - 2000) > MOST_YEARS_FROM_2000) {
      throw UnusableWcsException.unsupported("the equinox " + equinox);
    }
    return equinox;
  }

  /** EPOCH is the old name of EQUINOX, but many cameras put the date of observation there. */
  private static double fromEpoch(WcsKeys keys, String frame) throws UnusableWcsException {
    double usual = frame.startsWith("FK4") || frame.equals("B1950") ? 1950 : 2000;
    double epoch = keys.ifNumber("EPOCH").orElse(usual);
    if (!frame.isEmpty() && epoch >= FK5_FROM) {
      return usual;
    }
    if (epoch != Math.rint(epoch)) {
      throw new UnusableWcsException(
          "the header lacks EQUINOX, and its EPOCH may be an equinox or a date");
    }
    return epoch;
  }
}
