package io.skytile.formats.internal.coordinates.sky;

import io.skytile.formats.internal.fits.Cards;
import java.util.Map;
import java.util.SortedMap;
import java.util.regex.Pattern;

/** Reads the celestial WCS of a FITS header, after Calabretta and Greisen (2002). */
final class WcsHeader {
  private static final Pattern SUPPORTED =
      Pattern.compile(
          "(TAN|SIN|NCP|ZEA|ARC|STG|ZPN|CAR|CEA|MER|SFL|GLS|AIT|MOL)(-SIP)?|TPV|TNX|ZPX");

  /** How the CTYPE of a longitude begins, and how that of its latitude does. */
  private static final Map<String, String> SKY_AXES =
      Map.of("RA---", "DEC--", "GLON-", "GLAT-", "ELON-", "ELAT-", "SLON-", "SLAT-");

  private static final int AXIS_LENGTH = 5;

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

  /** Takes the items of the image's metadata, among which are its look-up tables. */
  static SkyProjection read(Cards header, Map<String, String> items) throws UnusableWcsException {
    if (header.text("CTYPE1").orElse("").isEmpty() && header.text("AMDX1").isEmpty()) {
      throw new UnusableWcsException("the header has no WCS");
    }
    if (RelativeGrid.isDeclared(header)) {
      throw new UnusableWcsException("the WCS relates frames to each other, not to the sky");
    }
    WcsKeys keys = new WcsKeys(header);
    DistortionKeys.refuseOthers(keys);
    if (PlateSolution.isDeclared(keys)) {
      return PlateSolution.read(keys);
    }
    String code = projectionCode(keys);
    return new WcsHeader(keys).read(code, items);
  }

  /** Such as TAN or TAN-SIP. */
  private static String projectionCode(WcsKeys keys) throws UnusableWcsException {
    String longitude = keys.text("CTYPE" + keys.longitudeAxis());
    String latitude = keys.text("CTYPE" + keys.latitudeAxis());
    String axes = "the axes are " + keys.text("CTYPE1") + " and " + keys.text("CTYPE2");
    String partner =
        SKY_AXES.get(longitude.substring(0, Math.min(AXIS_LENGTH, longitude.length())));
    if (partner == null || !latitude.startsWith(partner)) {
      boolean bare = longitude.matches("RA|[GES]LON");
      throw new UnusableWcsException(
          axes
              + (longitude.startsWith("HP") ? " (helioprojective)" : "")
              + (bare ? ", with no projection" : ", not RA and DEC"));
    }
    String code = longitude.substring(AXIS_LENGTH);
    if (!latitude.equals(partner + code)) {
      throw new UnusableWcsException(axes + ", whose projections differ");
    }
    if (!SUPPORTED.matcher(code).matches()) {
      throw UnusableWcsException.unsupported("the projection " + code);
    }
    return code;
  }

  private SkyProjection read(String code, Map<String, String> items) throws UnusableWcsException {
    ReferenceFrame frame =
        FrameKeys.read(keys, keys.text("CTYPE" + keys.longitudeAxis()).substring(0, 4));
    Distortion sip = DistortionKeys.sip(keys);
    boolean declaresSip = code.endsWith("-SIP");
    boolean ofIraf = code.equals("TNX") || code.equals("ZPX");
    boolean hasOwnDistortion = ofIraf || code.equals("TPV");
    if (sip != null && !declaresSip && (hasOwnDistortion || keys.has("NDRIZIM"))) {
      throw new UnusableWcsException(
          "SIP terms that CTYPE does not declare lie in a "
              + (hasOwnDistortion ? code + " header" : "drizzled image"));
    }
    Distortion tpv = ofIraf ? IrafKeys.distortion(keys) : null;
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
    PixelPlane plane = linear.plane(LookupTables.around(sip, keys, items), tpv);
    SphereProjection projection = projection(code, plane);
    refuseOtherParameters(code, projection);
    return new SkyProjection(plane, projection, rotation(code, projection), frame);
  }

  /** Before TPV had a name, SCAMP wrote its terms under TAN, which has no parameter of its own. */
  private boolean hasScampTerms(boolean besideSip) {
    return !latitudeParameters.isEmpty()
        && (besideSip || !longitudeParameters.tailMap(PV_LATPOLE + 1).isEmpty());
  }

  private SphereProjection projection(String code, PixelPlane plane) throws UnusableWcsException {
    double middle = plane.toPlane(new Point(middle(1), middle(2))).x();
    double latitude = Math.toRadians(linear.reference(keys.latitudeAxis()));
    return switch (code.substring(0, 3)) {
      case "SIN" ->
          new SphereProjection.Orthographic(
              take(latitudeParameters, 1, 0), take(latitudeParameters, 2, 0));
      case "NCP" -> {
        if (latitude == 0) {
          throw UnusableWcsException.unsupported("NCP on the equator");
        }
        latitudeParameters.clear();
        yield new SphereProjection.Orthographic(0, 1 / StrictMath.tan(latitude));
      }
      case "ZEA" -> new SphereProjection.EqualArea();
      case "ARC" -> new SphereProjection.Equidistant();
      case "STG" -> new SphereProjection.Stereographic();
      case "ZPN", "ZPX" -> zenithalPolynomial();
      case "CAR" -> new EquatorialProjection.PlateCarree(middle);
      case "CEA" ->
          new EquatorialProjection.EqualAreaCylinder(middle, take(latitudeParameters, 1, 1));
      case "MER" -> new EquatorialProjection.Mercator(middle);
      case "SFL" -> new EquatorialProjection.Sinusoidal(0);
      case "GLS" -> new EquatorialProjection.Sinusoidal(latitude);
      case "AIT" -> new EquatorialProjection.HammerAitoff();
      case "MOL" -> new EquatorialProjection.Mollweide();
      default -> new SphereProjection.Gnomonic();
    };
  }

  /** IRAF keeps the coefficients in its own cards, also for ZPN. */
  private SphereProjection zenithalPolynomial() throws UnusableWcsException {
    SortedMap<Integer, Double> ofIraf = IrafKeys.parameters(keys);
    boolean inPv =
        ofIraf.isEmpty() || (keys.text("CTYPE1").contains("ZPN") && !latitudeParameters.isEmpty());
    SphereProjection projection = new ZenithalPolynomial(inPv ? latitudeParameters : ofIraf);
    latitudeParameters.clear();
    return projection;
  }

  private double middle(int axis) {
    double length =
        keys.ifNumber("NAXIS" + axis).orElse(2 * keys.ifNumber("CRPIX" + axis).orElse(0));
    return (length - 1) / 2;
  }

  private static double take(Map<Integer, Double> parameters, int index, double absent) {
    Double value = parameters.remove(index);
    return value == null ? absent : value;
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

  private Rotation rotation(String code, SphereProjection projection) throws UnusableWcsException {
    double alpha = linear.reference(keys.longitudeAxis());
    double delta = code.startsWith("GLS") ? 0 : linear.reference(keys.latitudeAxis());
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
