package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import java.util.List;
import java.util.Set;

/** The quantities that belong to no family. */
enum SimpleQuantity implements Quantity {
  FILE(Kind.TEXT, "", "Path of the image"),
  EXT_NUMBER(Kind.INTEGER, "", "Index of the image's HDU"),
  NUMBER(Kind.INTEGER, "", "Running number within the image"),
  ID_PARENT(Kind.INTEGER, "", "First NUMBER among the objects of one blend"),
  FLAGS(Kind.FLAGS, "", "Extraction flags"),
  NLOWWEIGHT_ISO(Kind.INTEGER, "", "Bad pixels in the object", ExtraMeasurement.ISOPHOTE),
  NLOWDWEIGHT_ISO(
      Kind.INTEGER,
      "",
      "Pixels beside a bad one of the detection image",
      ExtraMeasurement.ISOPHOTE),
  FLAGS_WEIGHT(
      Kind.FLAGS, "", "Bad pixels in (1) or beside (2) the object", ExtraMeasurement.ISOPHOTE),
  IMAFLAGS_ISO(
      Kind.INTEGER,
      "",
      "Flag image, combined over the object",
      ExtraMeasurement.ISOPHOTE,
      ExtraMeasurement.IMAGE_FLAGS),
  NIMAFLAGS_ISO(
      Kind.INTEGER,
      "",
      "Pixels that gave IMAFLAGS_ISO",
      ExtraMeasurement.ISOPHOTE,
      ExtraMeasurement.IMAGE_FLAGS),
  XMIN_IMAGE(Kind.INTEGER, "pixel", "First column of the object", ExtraMeasurement.ISOPHOTE),
  YMIN_IMAGE(Kind.INTEGER, "pixel", "First row of the object", ExtraMeasurement.ISOPHOTE),
  XMAX_IMAGE(Kind.INTEGER, "pixel", "Last column of the object", ExtraMeasurement.ISOPHOTE),
  YMAX_IMAGE(Kind.INTEGER, "pixel", "Last row of the object", ExtraMeasurement.ISOPHOTE),
  ISOAREAF_IMAGE(Kind.INTEGER, "pixel**2", "Detected pixels"),
  ISOAREAF_WORLD(Kind.FLOAT, "deg**2", "Area of the detected pixels", ExtraMeasurement.WCS),
  ISOAREA_IMAGE(
      Kind.INTEGER, "pixel**2", "Pixels above the analysis threshold", ExtraMeasurement.ISOPHOTE),
  ISOAREA_WORLD(
      Kind.FLOAT,
      "deg**2",
      "Area above the analysis threshold",
      ExtraMeasurement.ISOPHOTE,
      ExtraMeasurement.WCS),
  FLUX_MAX(Kind.FLOAT, Column.COUNTS, "Brightest pixel above the sky"),
  BACKGROUND(Kind.FLOAT, Column.COUNTS, "Sky at the barycentre", ExtraMeasurement.SKY_LEVEL),
  THRESHOLD(Kind.FLOAT, Column.COUNTS, "Detection threshold above the sky"),
  MU_MAX(Kind.FIXED, "mag * arcsec**(-2)", "Surface brightness of the brightest pixel"),
  MU_THRESHOLD(Kind.FIXED, "mag * arcsec**(-2)", "Surface brightness of the analysis threshold"),
  KRON_RADIUS(Kind.FIXED, "", "Kron ellipse in units of A and B"),
  FLUX_RADIUS(
      Kind.FIXED, "pixel", "Radius of each share of FLUX_AUTO", ExtraMeasurement.FLUX_RADII),
  FWHM_IMAGE(
      Kind.FIXED, "pixel", "FWHM of a Gaussian fitted to the core", ExtraMeasurement.ISOPHOTE),
  FWHM_WORLD(
      Kind.FLOAT,
      "deg",
      "FWHM of a Gaussian fitted to the core",
      ExtraMeasurement.ISOPHOTE,
      ExtraMeasurement.WCS),
  ELONGATION(Kind.FIXED, "", "A_IMAGE / B_IMAGE"),
  ELLIPTICITY(Kind.FIXED, "", "1 - B_IMAGE / A_IMAGE"),
  SNR_WIN(Kind.FLOAT, "", "FLUX_WIN / FLUXERR_WIN", ExtraMeasurement.WINDOW),
  NITER_WIN(Kind.FLAGS, "", "Steps to the windowed centre", ExtraMeasurement.WINDOW),
  FLAGS_WIN(Kind.FLAGS, "", "Flags of the windowed measurements", ExtraMeasurement.WINDOW),
  VIGNET(
      Kind.FLOAT,
      Column.COUNTS,
      "Pixels around the barycentre, less the sky",
      ExtraMeasurement.VIGNET);

  private final Column column;
  private final Set<ExtraMeasurement> needs;

  SimpleQuantity(Kind kind, String unit, String description, ExtraMeasurement... needs) {
    this.column = new Column(name(), kind, 5, unit, List.of(), description);
    this.needs = Set.of(needs);
  }

  @Override
  public Column column() {
    return column;
  }

  @Override
  public Set<ExtraMeasurement> needs() {
    return needs;
  }

  @Override
  public double value(Row row, int element) {
    Shape shape = row.object().shape();
    return switch (this) {
      case FILE -> throw new IllegalStateException("FILE is no number");
      case EXT_NUMBER -> row.hdu();
      case NUMBER -> row.number();
      case FLAGS -> row.object().flags();
      case ID_PARENT -> row.object().parent();
      case FLAGS_WEIGHT ->
          (row.details().isophote().badPixels() > 0 ? 1 : 0)
              + (row.details().isophote().besideBad() > 0 ? 2 : 0);
      case NLOWWEIGHT_ISO -> row.details().isophote().badPixels();
      case NLOWDWEIGHT_ISO -> row.details().isophote().besideBad();
      case IMAFLAGS_ISO -> row.details().imageFlags().value();
      case NIMAFLAGS_ISO -> row.details().imageFlags().pixels();
      case XMIN_IMAGE -> row.details().isophote().box().x() + 1;
      case YMIN_IMAGE -> row.details().isophote().box().y() + 1;
      case XMAX_IMAGE -> row.details().isophote().box().right();
      case YMAX_IMAGE -> row.details().isophote().box().bottom();
      case ISOAREAF_IMAGE -> (double) shape.area();
      case ISOAREAF_WORLD -> shape.area() * row.pixelArea();
      case ISOAREA_IMAGE -> (double) row.details().isophote().area();
      case ISOAREA_WORLD -> row.details().isophote().area() * row.pixelArea();
      case FLUX_MAX -> shape.peak();
      case BACKGROUND -> row.details().skyLevel();
      case THRESHOLD -> shape.threshold();
      case MU_MAX -> surfaceBrightness(row, shape.peak());
      case MU_THRESHOLD -> surfaceBrightness(row, row.object().levels().localThreshold());
      case KRON_RADIUS -> row.object().kronRadius();
      case FLUX_RADIUS -> row.details().fluxRadii()[element];
      case FWHM_IMAGE -> row.details().isophote().fwhm();
      case FWHM_WORLD -> row.details().isophote().fwhm() * Math.sqrt(row.pixelArea());
      case ELONGATION -> shape.a() / shape.b();
      case ELLIPTICITY -> 1 - shape.b() / shape.a();
      case SNR_WIN -> row.details().window().signalToNoise();
      case NITER_WIN -> row.details().window().steps();
      case FLAGS_WIN -> row.details().window().flags();
      case VIGNET -> row.details().vignet()[element];
    };
  }

  private static double surfaceBrightness(Row row, double perPixel) {
    double area = row.pixelScale() * row.pixelScale();
    return Double.isNaN(area)
        ? area
        : FluxQuantity.magnitude(perPixel / area, row.measures().zeroPoint());
  }
}
