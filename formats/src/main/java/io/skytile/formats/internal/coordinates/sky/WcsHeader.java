package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.fits.Cards;
import java.util.Map;
import java.util.SortedMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the celestial WCS of a FITS header, after Calabretta and Greisen (2002). */
final class WcsHeader {
  private static final Pattern SUPPORTED = Pattern.compile("(TAN|SIN|ZEA|ARC|CAR)(-SIP)?|TPV");
  private static final Pattern YEAR = Pattern.compile("[JB]?(\\d{4}(\\.\\d*)?)");
  private static final Map<String, String> OTHER_SYSTEMS =
      Map.of("GL", "galactic", "EL", "ecliptic", "SL", "supergalactic", "HP", "helioprojective");

  /** An equinox before this year is Besselian, in the FK4 frame. */
  private static final double FK5_FROM = 1984;

  /** The standard's own PV keys on the longitude's axis, which end with this one. */
  private static final int PV_LATPOLE = 4;

  private static final int PV_LONPOLE = 3;
  private static final int PV_REFERENCE_LATITUDE = 2;

  private final WcsKeys keys;
  private final LinearKeys linear;

  /** The PV values of each axis, unless they are a distortion. */
  private final SortedMap<Integer, Double> longitudeParameters;

  private final SortedMap<Integer, Double> latitudeParameters;

  private WcsHeader(WcsKeys keys) throws UnusableWcsException {
    this.keys = keys;
    this.linear = new LinearKeys(keys);
    this.longitudeParameters = keys.row("PV", keys.longitudeAxis());
    this.latitudeParameters = keys.row("PV", keys.latitudeAxis());
  }

  static SkyProjection read(Cards header) throws UnusableWcsException {
    if (header.text("CTYPE1").orElse("").isEmpty() && header.text("AMDX1").isEmpty()) {
      throw new UnusableWcsException("the header has no WCS");
    }
    if (RelativeGrid.isDeclared(header)) {
      throw new UnusableWcsException("the WCS relates frames to each other, not to the sky");
    }
    WcsKeys keys = new WcsKeys(header);
    DistortionKeys.refuseOthers(keys);
    String code = projectionCode(keys);
    checkFrame(keys);
    return new WcsHeader(keys).read(code);
  }

  /** Such as TAN or TAN-SIP. */
  private static String projectionCode(WcsKeys keys) throws UnusableWcsException {
    String longitude = keys.text("CTYPE" + keys.longitudeAxis());
    String latitude = keys.text("CTYPE" + keys.latitudeAxis());
    String axes = "the axes are " + keys.text("CTYPE1") + " and " + keys.text("CTYPE2");
    if (!longitude.startsWith("RA---") || !latitude.startsWith("DEC--")) {
      String system = OTHER_SYSTEMS.get(longitude.substring(0, Math.min(2, longitude.length())));
      boolean bare = longitude.equals("RA") && latitude.equals("DEC");
      throw new UnusableWcsException(
          axes
              + (system == null ? "" : " (" + system + ")")
              + (bare ? ", with no projection" : ", not RA and DEC"));
    }
    String code = longitude.substring("RA---".length());
    if (!latitude.equals("DEC--" + code)) {
      throw new UnusableWcsException(axes + ", whose projections differ");
    }
    if (!SUPPORTED.matcher(code).matches()) {
      throw UnusableWcsException.unsupported("the projection " + code);
    }
    return code;
  }

  private static void checkFrame(WcsKeys keys) throws UnusableWcsException {
    String frame = keys.text(keys.has("RADESYS") ? "RADESYS" : "RADECSYS");
    Matcher year = YEAR.matcher(keys.text("EQUINOX"));
    // EPOCH is the old name of EQUINOX, but many cameras put the date of observation there.
    double epoch = keys.ifNumber("EPOCH").orElse(2000);
    double equinox =
        year.matches()
            ? Double.parseDouble(year.group(1))
            : keys.ifNumber("EQUINOX").orElse(frame.isEmpty() || epoch < FK5_FROM ? epoch : 2000);
    boolean fk5 = frame.isEmpty() || frame.equals("FK5") || frame.equals("J2000");
    if (!frame.equals("ICRS") && !(fk5 && equinox == 2000)) {
      String implied = frame.isEmpty() && equinox < FK5_FROM ? "FK4" : "FK5";
      String found = fk5 ? "equinox " + equinox + " (" + implied + ")" : frame;
      throw new UnusableWcsException("the coordinates are of " + found + ", not J2000");
    }
  }

  private SkyProjection read(String code) throws UnusableWcsException {
    Distortion sip = DistortionKeys.sip(keys);
    boolean declaresSip = code.endsWith("-SIP");
    if (sip != null && !declaresSip && (code.equals("TPV") || keys.has("NDRIZIM"))) {
      throw new UnusableWcsException(
          "SIP terms that CTYPE does not declare lie in a "
              + (code.equals("TPV") ? "TPV header" : "drizzled image"));
    }
    Distortion tpv = null;
    if (code.equals("TPV") || (code.startsWith("TAN") && hasScampTerms(sip != null))) {
      // Beside SIP, they are the same distortion once more, for programs that lack it.
      tpv = sip == null ? DistortionKeys.tpv(keys) : null;
      longitudeParameters.clear();
      latitudeParameters.clear();
    }
    if (sip != null && code.startsWith("SIN")) {
      // Releases of astropy differ on whether these count beside SIP.
      refuseLatitudeParameters("SIN with SIP");
    }
    PixelPlane plane = linear.plane(sip, tpv);
    SphereProjection projection = projection(code, plane);
    refuseOtherParameters(code, projection);
    return new SkyProjection(plane, projection, rotation(projection));
  }

  /** Before TPV had a name, SCAMP wrote its terms under TAN, which has no parameter of its own. */
  private boolean hasScampTerms(boolean besideSip) {
    return !latitudeParameters.isEmpty()
        && (besideSip || !longitudeParameters.tailMap(PV_LATPOLE + 1).isEmpty());
  }

  private SphereProjection projection(String code, PixelPlane plane) {
    return switch (code.substring(0, 3)) {
      case "SIN" ->
          new SphereProjection.Orthographic(
              take(latitudeParameters, 1), take(latitudeParameters, 2));
      case "ZEA" -> new SphereProjection.EqualArea();
      case "ARC" -> new SphereProjection.Equidistant();
      case "CAR" ->
          new SphereProjection.PlateCarree(plane.toPlane(new Point(middle(1), middle(2))).x());
      default -> new SphereProjection.Gnomonic();
    };
  }

  private double middle(int axis) {
    double length =
        keys.ifNumber("NAXIS" + axis).orElse(2 * keys.ifNumber("CRPIX" + axis).orElse(0));
    return (length - 1) / 2;
  }

  private static double take(Map<Integer, Double> parameters, int index) {
    Double value = parameters.remove(index);
    return value == null ? 0 : value;
  }

  /** Those that would move the reference point on the native sphere, or are some distortion. */
  private void refuseOtherParameters(String code, SphereProjection projection)
      throws UnusableWcsException {
    for (Map.Entry<Integer, Double> parameter : longitudeParameters.entrySet()) {
      int index = parameter.getKey();
      double usual = index == PV_REFERENCE_LATITUDE ? projection.referenceLatitude() : 0;
      if (index != PV_LONPOLE && index != PV_LATPOLE && parameter.getValue() != usual) {
        throw unsupportedParameter(keys.longitudeAxis(), index, code);
      }
    }
    refuseLatitudeParameters(code);
  }

  private void refuseLatitudeParameters(String code) throws UnusableWcsException {
    for (Map.Entry<Integer, Double> parameter : latitudeParameters.entrySet()) {
      if (parameter.getValue() != 0) {
        throw unsupportedParameter(keys.latitudeAxis(), parameter.getKey(), code);
      }
    }
  }

  private static UnusableWcsException unsupportedParameter(int axis, int index, String code) {
    return UnusableWcsException.unsupported("PV" + axis + "_" + index + " on " + code);
  }

  private Rotation rotation(SphereProjection projection) throws UnusableWcsException {
    double alpha = linear.reference(keys.longitudeAxis());
    double delta = linear.reference(keys.latitudeAxis());
    if (Math.abs(delta) > 90) {
      throw new UnusableWcsException("the declination in CRVAL lies beyond a pole");
    }
    double usual = delta < projection.referenceLatitude() ? 180 : 0;
    if (!keys.has("LONPOLE") && keys.number("LONGPOLE", usual) != usual) {
      throw UnusableWcsException.unsupported("LONGPOLE, a draft's name for LONPOLE,");
    }
    double lonPole = longitudeParameters.getOrDefault(PV_LONPOLE, pole("LONPOLE", usual));
    if (projection.referenceLatitude() == 90) {
      return new Rotation(alpha, delta, lonPole);
    }
    double latPole = longitudeParameters.getOrDefault(PV_LATPOLE, pole("LATPOLE", 90));
    return Rotation.ofCylinder(alpha, delta, lonPole, latPole);
  }

  /** WCSLIB writes 999 for one that is not set. */
  private double pole(String key, double usual) throws UnusableWcsException {
    double value = keys.number(key, usual);
    return value == 999 ? usual : value;
  }
}
