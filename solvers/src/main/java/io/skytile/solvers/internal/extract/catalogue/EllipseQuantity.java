package io.skytile.solvers.internal.extract.catalogue;

import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.solvers.internal.extract.catalogue.PositionQuantity.Centre;
import io.skytile.solvers.internal.extract.detect.Shape;
import io.skytile.solvers.internal.extract.measure.ExtraMeasurement;
import io.skytile.solvers.internal.extract.measure.Moments;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * One figure of the ellipse of an object's light, or of its centre's error.
 *
 * @param space the end of the column's name
 */
record EllipseQuantity(Centre centre, boolean error, Figure figure, Space space)
    implements Quantity {
  /** Each with the power of a length that is its unit. */
  enum Figure {
    X2("variance along x", 2),
    Y2("variance along y", 2),
    XY("covariance", 2),
    CXX("ellipse coefficient of x**2", -2),
    CYY("ellipse coefficient of y**2", -2),
    CXY("ellipse coefficient of x*y", -2),
    A("rms along the major axis", 1),
    B("rms along the minor axis", 1),
    THETA("angle of the major axis", 0),
    POLAR("(A**2 - B**2) / (A**2 + B**2)", 0);

    private final String words;
    private final int power;

    Figure(String words, int power) {
      this.words = words;
      this.power = power;
    }
  }

  /** The last two are for angles from north through east. */
  enum Space {
    IMAGE,
    WORLD,
    SKY,
    J2000
  }

  static List<Quantity> all() {
    List<Quantity> all = new ArrayList<>();
    for (Centre centre : List.of(Centre.BARYCENTRE, Centre.WINDOWED, Centre.PSF)) {
      for (Space space : Space.values()) {
        for (Figure figure : Figure.values()) {
          if (figure == Figure.THETA || space.compareTo(Space.WORLD) <= 0) {
            if (centre != Centre.PSF) {
              all.add(new EllipseQuantity(centre, false, figure, space));
            }
            if (figure != Figure.POLAR) {
              all.add(new EllipseQuantity(centre, true, figure, space));
            }
          }
        }
      }
    }
    return all;
  }

  @Override
  public Column column() {
    String name = (error ? "ERR" : "") + figure + centre.infix + "_" + space;
    String kind =
        centre == Centre.PSF ? "Fitted " : centre == Centre.WINDOWED ? "Windowed " : "Isophotal ";
    String of = kind + (error ? "centre's error: " : "shape: ");
    if (figure == Figure.THETA) {
      String from = space.compareTo(Space.WORLD) <= 0 ? ", from x" : ", east of north";
      return new Column(name, Kind.FIXED, 3, "deg", List.of(), of + figure.words + from);
    }
    if (figure == Figure.POLAR) {
      return new Column(name, Kind.FIXED, 5, "", List.of(), of + figure.words);
    }
    String length = space == Space.IMAGE ? "pixel" : "deg";
    String unit = length + (figure.power == 1 ? "" : figure.power == 2 ? "**2" : "**(-2)");
    boolean ofUsualSize = figure.power == 1 && space == Space.IMAGE && !error;
    return new Column(
        name, ofUsualSize ? Kind.FIXED : Kind.FLOAT, 5, unit, List.of(), of + figure.words);
  }

  @Override
  public Set<ExtraMeasurement> needs() {
    Set<ExtraMeasurement> needs = EnumSet.noneOf(ExtraMeasurement.class);
    if (centre != Centre.BARYCENTRE) {
      needs.add(centre == Centre.PSF ? ExtraMeasurement.PSF : ExtraMeasurement.WINDOW);
    } else if (error) {
      needs.add(ExtraMeasurement.ISOPHOTE);
    }
    if (space != Space.IMAGE) {
      needs.add(ExtraMeasurement.WCS);
    }
    return needs;
  }

  @Override
  public double value(Row row, int element) {
    if (space == Space.IMAGE
        && centre == Centre.BARYCENTRE
        && !error
        && figure.compareTo(Figure.A) >= 0
        && figure != Figure.POLAR) {
      Shape shape = row.object().shape();
      return figure == Figure.THETA
          ? Math.toDegrees(shape.theta())
          : figure == Figure.A ? shape.a() : shape.b();
    }
    Moments moments = inPixels(row);
    if (space != Space.IMAGE) {
      moments = moments.mapped(row.degreesPerPixel(centre));
    }
    return switch (figure) {
      case X2 -> moments.xx();
      case Y2 -> moments.yy();
      case XY -> moments.xy();
      case CXX -> moments.yy() / moments.determinant();
      case CYY -> moments.xx() / moments.determinant();
      case CXY -> -2 * moments.xy() / moments.determinant();
      case A -> moments.a();
      case B -> moments.b();
      case POLAR ->
          (moments.a() * moments.a() - moments.b() * moments.b()) / (moments.xx() + moments.yy());
      case THETA -> angle(Math.toDegrees(moments.theta()));
    };
  }

  private double angle(double fromX) {
    return space.compareTo(Space.WORLD) <= 0 ? fromX : Math.copySign(90, fromX) - fromX;
  }

  private Moments inPixels(Row row) {
    if (centre == Centre.PSF) {
      return row.details().psf().error();
    }
    if (centre == Centre.WINDOWED) {
      return error ? row.details().window().error() : row.details().window().moments();
    }
    return error ? row.details().isophote().error() : Moments.of(row.object().shape().conic());
  }
}
