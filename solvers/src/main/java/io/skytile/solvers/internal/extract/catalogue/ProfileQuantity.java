package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import io.skytile.solvers.internal.extract.measure.ExtraValues;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The quantities that tell how an object's light falls off, and whether it is a star. */
enum ProfileQuantity implements Quantity {
  ISO0,
  ISO1,
  ISO2,
  ISO3,
  ISO4,
  ISO5,
  ISO6,
  ISO7,
  CLASS_STAR(Kind.FIXED, "", "1 for a star, 0 for a galaxy", ExtraMeasurement.ISO_LEVELS),
  PETRO_RADIUS(Kind.FIXED, "", "Petrosian ellipse in units of A and B", ExtraMeasurement.PETROSIAN),
  FLUX_GROWTH(Kind.FLOAT, "", "Flux within each circle of growing radius", ExtraMeasurement.GROWTH),
  MAG_GROWTH(Kind.FIXED, "mag", "Magnitude within each such circle", ExtraMeasurement.GROWTH),
  FLUX_GROWTHSTEP(Kind.FIXED, "pixel", "Step of FLUX_GROWTH's radii", ExtraMeasurement.GROWTH),
  MAG_GROWTHSTEP(Kind.FIXED, "pixel", "Step of MAG_GROWTH's radii", ExtraMeasurement.GROWTH),
  NITER_PSF(Kind.FLAGS, "", "Steps of the PSF's fit", ExtraMeasurement.PSF),
  CHI2_PSF(Kind.FLOAT, "", "Reduced chi-square of the PSF's fit", ExtraMeasurement.PSF),
  FWHMPSF_IMAGE(Kind.FIXED, "pixel", "FWHM of the PSF at the object", ExtraMeasurement.PSF),
  FWHMPSF_WORLD(
      Kind.FLOAT,
      "deg",
      "FWHM of the PSF at the object",
      ExtraMeasurement.PSF,
      ExtraMeasurement.WCS),
  SPREAD_MODEL(Kind.FLOAT, "", "0 for a star, more for a galaxy", ExtraMeasurement.POINT_SOURCE),
  SPREADERR_MODEL(Kind.FLOAT, "", "Error of SPREAD_MODEL", ExtraMeasurement.POINT_SOURCE);

  private final Column column;
  private final Set<ExtraMeasurement> needs;

  ProfileQuantity() {
    this(Kind.INTEGER, "pixel**2", "Pixels above one of eight levels", ExtraMeasurement.ISO_LEVELS);
  }

  ProfileQuantity(Kind kind, String unit, String description, ExtraMeasurement... needs) {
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
    ExtraValues details = row.details();
    return switch (this) {
      case ISO0, ISO1, ISO2, ISO3, ISO4, ISO5, ISO6, ISO7 ->
          (double) details.isophote().levelAreas()[name().charAt(3) - '0'];
      case CLASS_STAR ->
          Objects.requireNonNull(row.measures().stars().network())
              .classify(
                  details.isophote().levelAreas(),
                  row.object().shape().peak() / row.object().levels().localThreshold(),
                  seeingInPixels(row) * row.pixelScale(),
                  row.pixelScale());
      case PETRO_RADIUS -> details.petrosian().radius();
      case FLUX_GROWTH -> growth(row, element);
      case MAG_GROWTH -> FluxQuantity.magnitude(growth(row, element), row.measures().zeroPoint());
      case FLUX_GROWTHSTEP -> details.growth().reach() / row.valuesOf(FLUX_GROWTH);
      case MAG_GROWTHSTEP -> details.growth().reach() / row.valuesOf(MAG_GROWTH);
      case NITER_PSF -> details.psf().steps();
      case CHI2_PSF -> details.psf().chiSquare();
      case FWHMPSF_IMAGE -> details.psfFwhm();
      case FWHMPSF_WORLD -> details.psfFwhm() * Math.sqrt(row.pixelArea());
      case SPREAD_MODEL -> details.pointSource().spread();
      case SPREADERR_MODEL -> details.pointSource().spreadError();
    };
  }

  private double growth(Row row, int element) {
    return row.details().growth().fluxWithin((element + 1.0) / row.valuesOf(this));
  }

  private static double seeingInPixels(Row row) {
    double given = row.measures().stars().seeing();
    return given > 0 ? given / row.pixelScale() : row.details().psfFwhm();
  }
}
