package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.coordinates.Affine;
import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.solvers.internal.extract.catalogue.PositionQuantity.Centre;
import io.skytile.solvers.internal.extract.measure.ExtraValues;
import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.Measurement;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A measured object in its catalogue, which finds its sky positions when they are asked for. */
final class Row {
  private static final double ARCSECONDS = 3600;
  private static final double[] NO_POSITION = {Double.NaN, Double.NaN};

  private final Catalogue catalogue;
  private final int number;
  private final Measurement object;
  private @Nullable Centre located;
  private double[] position = NO_POSITION;

  Row(Catalogue catalogue, int number, Measurement object) {
    this.catalogue = catalogue;
    this.number = number;
    this.object = object;
  }

  int hdu() {
    return catalogue.hdu();
  }

  int number() {
    return number;
  }

  Measurement object() {
    return object;
  }

  ExtraValues details() {
    return Objects.requireNonNull(object.details());
  }

  MeasureSettings measures() {
    return catalogue.settings().measures();
  }

  int valuesOf(Quantity quantity) {
    return catalogue.settings().columnList().valuesOf(quantity);
  }

  /** In square degrees. */
  double pixelArea() {
    double[] matrix = degreesPerPixel(Centre.BARYCENTRE);
    return Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]);
  }

  /** In arcseconds: that of the settings, else that of the WCS. */
  double pixelScale() {
    double scale = measures().pixelScale();
    return scale > 0 ? scale : Math.sqrt(pixelArea()) * ARCSECONDS;
  }

  /** From 0. */
  double x(Centre centre) {
    return switch (centre) {
      case BARYCENTRE -> object.shape().conic().x();
      case WINDOWED -> details().window().x();
      case PEAK -> object.shape().summitX();
      case PSF -> details().psf().x();
    };
  }

  double y(Centre centre) {
    return switch (centre) {
      case BARYCENTRE -> object.shape().conic().y();
      case WINDOWED -> details().window().y();
      case PEAK -> object.shape().summitY();
      case PSF -> details().psf().y();
    };
  }

  /** The map coordinates of a georeferenced scene; else as {@link #onSky}. */
  double[] inWorld(Centre centre) {
    Affine map = catalogue.map();
    double x = x(centre) + 0.5;
    double y = y(centre) + 0.5;
    return map == null ? onSky(centre) : new double[] {map.x(x, y), map.y(x, y)};
  }

  /** Right ascension and declination. */
  double[] onSky(Centre centre) {
    if (located != centre) {
      located = centre;
      position = toSky(x(centre), y(centre));
    }
    return position;
  }

  /** The steps east for one along x and along y, then the steps north. */
  double[] degreesPerPixel(Centre centre) {
    double x = x(centre);
    double y = y(centre);
    double[] middle = onSky(centre);
    double[] right = offset(middle, toSky(x + 0.5, y));
    double[] left = offset(middle, toSky(x - 0.5, y));
    double[] up = offset(middle, toSky(x, y + 0.5));
    double[] down = offset(middle, toSky(x, y - 0.5));
    return new double[] {right[0] - left[0], up[0] - down[0], right[1] - left[1], up[1] - down[1]};
  }

  private double[] toSky(double x, double y) {
    SkyProjection projection = catalogue.projection();
    return projection == null ? NO_POSITION : projection.toSky(x, y);
  }

  /** Degrees east and north in the plane that touches the sky at the origin; good at a pole too. */
  private static double[] offset(double[] origin, double[] point) {
    double along = Math.toRadians(point[0] - origin[0]);
    double from = Math.toRadians(origin[1]);
    double to = Math.toRadians(point[1]);
    double east = StrictMath.cos(to) * StrictMath.sin(along);
    double north =
        StrictMath.cos(from) * StrictMath.sin(to)
            - StrictMath.sin(from) * StrictMath.cos(to) * StrictMath.cos(along);
    return new double[] {Math.toDegrees(east), Math.toDegrees(north)};
  }
}
