package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.solvers.internal.extract.detect.Flags;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import io.skytile.solvers.internal.extract.measure.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** An object's flux or magnitude by one method, or the error of either. */
record FluxQuantity(Method method, Figure figure) implements Quantity {
  /** SExtractor's magnitude, and its error, of a flux that is not positive. */
  private static final double NO_MAGNITUDE = 99;

  /** The coefficients of the fit in SExtractor's manual. */
  private static final double LINEAR = 0.1961;

  private static final double QUADRATIC = 0.7512;

  private static final double MAGNITUDES_PER_SHARE = 2.5 / StrictMath.log(10);

  /** Where the light is summed. */
  enum Method {
    ISO("in the detected pixels"),
    ISOCOR("in them, with Gaussian wings added"),
    APER("in each circle"),
    AUTO("in the Kron ellipse"),
    PETRO("in the Petrosian ellipse"),
    PSF("of the fitted PSF"),
    POINTSOURCE("of the PSF, fitted with its wings"),
    BEST("as AUTO, but as ISOCOR if crowded"),
    WIN("under the Gaussian window");

    private final String words;

    Method(String words) {
      this.words = words;
    }
  }

  /** The start of the column's name. */
  enum Figure {
    FLUX("Flux "),
    FLUXERR("Error of the flux "),
    MAG("Magnitude "),
    MAGERR("Error of the magnitude ");

    private final String words;

    Figure(String words) {
      this.words = words;
    }
  }

  static List<Quantity> all() {
    List<Quantity> all = new ArrayList<>();
    for (Method method : Method.values()) {
      for (Figure figure : Figure.values()) {
        all.add(new FluxQuantity(method, figure));
      }
    }
    return all;
  }

  static double magnitude(double flux, double zeroPoint) {
    return flux > 0 ? zeroPoint - 2.5 * StrictMath.log10(flux) : NO_MAGNITUDE;
  }

  @Override
  public Column column() {
    String name = figure + "_" + method;
    String words = figure.words + method.words;
    return figure.compareTo(Figure.MAG) >= 0
        ? new Column(name, Kind.FIXED, 5, "mag", List.of(), words)
        : new Column(name, Kind.FLOAT, 0, Column.COUNTS, List.of(), words);
  }

  @Override
  public Set<ExtraMeasurement> needs() {
    boolean isError = figure == Figure.FLUXERR || figure == Figure.MAGERR;
    return switch (method) {
      case ISO, ISOCOR, BEST -> isError ? Set.of(ExtraMeasurement.ISOPHOTE) : Set.of();
      case WIN -> Set.of(ExtraMeasurement.WINDOW);
      case PETRO -> Set.of(ExtraMeasurement.PETROSIAN);
      case PSF -> Set.of(ExtraMeasurement.PSF);
      case POINTSOURCE -> Set.of(ExtraMeasurement.POINT_SOURCE);
      case APER, AUTO -> Set.of();
    };
  }

  @Override
  public double value(Row row, int element) {
    double flux = flux(row, element);
    return switch (figure) {
      case FLUX -> flux;
      case FLUXERR -> error(row, element);
      case MAG -> magnitude(flux, row.measures().zeroPoint());
      case MAGERR -> flux > 0 ? MAGNITUDES_PER_SHARE * error(row, element) / flux : NO_MAGNITUDE;
    };
  }

  private double flux(Row row, int element) {
    Measurement object = row.object();
    return switch (methodFor(object)) {
      case ISO -> object.shape().flux();
      case ISOCOR -> object.shape().flux() / detectedShare(object.shape());
      case APER -> element == 0 ? object.circleFlux() : row.details().circleFluxes()[element - 1];
      case AUTO, BEST -> object.kronFlux();
      case WIN -> row.details().window().flux();
      case PETRO -> row.details().petrosian().flux();
      case PSF -> row.details().psf().flux();
      case POINTSOURCE -> row.details().pointSource().flux();
    };
  }

  private double error(Row row, int element) {
    Measurement object = row.object();
    return switch (methodFor(object)) {
      case ISO -> row.details().isophote().fluxError();
      case ISOCOR -> correctedError(object.shape(), row.details().isophote().fluxError());
      case APER -> element == 0 ? object.circleError() : row.details().circleErrors()[element - 1];
      case AUTO, BEST -> object.kronError();
      case WIN -> row.details().window().fluxError();
      case PETRO -> row.details().petrosian().error();
      case PSF -> row.details().psf().fluxError();
      case POINTSOURCE -> row.details().pointSource().fluxError();
    };
  }

  private Method methodFor(Measurement object) {
    return method == Method.BEST && (object.flags() & Flags.BIASED) != 0 ? Method.ISOCOR : method;
  }

  /** The share of a Gaussian's flux above the threshold. */
  private static double detectedShare(Shape shape) {
    double pedestal = pedestal(shape);
    return 1 - LINEAR * pedestal - QUADRATIC * pedestal * pedestal;
  }

  /** The correction is itself unsure, through the flux and through the count of pixels. */
  private static double correctedError(Shape shape, double error) {
    double pedestal = pedestal(shape);
    double slope = (LINEAR + 2 * QUADRATIC * pedestal) * pedestal;
    double ofCount = shape.flux() * shape.flux() / shape.area();
    return Math.sqrt(error * error + slope * slope * (ofCount + error * error));
  }

  /** The share of the flux that lies below the threshold, within the object's pixels. */
  private static double pedestal(Shape shape) {
    return shape.flux() > 0 ? Math.min(1, shape.area() * shape.threshold() / shape.flux()) : 0;
  }
}
