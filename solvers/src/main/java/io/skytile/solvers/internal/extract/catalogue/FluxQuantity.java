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

  private static final double MAGNITUDES_PER_SHARE = 2.5 / StrictMath.log(10);

  /** Where the light is summed. */
  enum Method {
    ISO("in the detected pixels"),
    ISOCOR("in them, with Gaussian wings added"),
    APER("in each circle"),
    AUTO("in the Kron ellipse"),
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
        : new Column(name, Kind.FLOAT, 0, "", List.of(), words);
  }

  @Override
  public Set<ExtraMeasurement> needs() {
    boolean isError = figure == Figure.FLUXERR || figure == Figure.MAGERR;
    return switch (method) {
      case ISO, ISOCOR, BEST -> isError ? Set.of(ExtraMeasurement.ISOPHOTE) : Set.of();
      case WIN -> Set.of(ExtraMeasurement.WINDOW);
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
    };
  }

  private double error(Row row, int element) {
    Measurement object = row.object();
    return switch (methodFor(object)) {
      case ISO -> row.details().isophote().fluxError();
      case ISOCOR -> row.details().isophote().fluxError() / detectedShare(object.shape());
      case APER -> element == 0 ? object.circleError() : row.details().circleErrors()[element - 1];
      case AUTO, BEST -> object.kronError();
      case WIN -> row.details().window().fluxError();
    };
  }

  private Method methodFor(Measurement object) {
    return method == Method.BEST && (object.flags() & Flags.BIASED) != 0 ? Method.ISOCOR : method;
  }

  /** The share of a Gaussian's flux above the threshold, by the fit in SExtractor's manual. */
  private static double detectedShare(Shape shape) {
    double pedestal = shape.flux() > 0 ? shape.area() * shape.threshold() / shape.flux() : 0;
    double bounded = Math.min(1, pedestal);
    return 1 - 0.1961 * bounded - 0.7512 * bounded * bounded;
  }
}
