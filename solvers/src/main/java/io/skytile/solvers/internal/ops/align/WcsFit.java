package io.skytile.solvers.internal.ops.align;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.sky.RelativeGrid;
import io.skytile.solvers.internal.extract.Star;
import io.skytile.solvers.internal.ops.align.PlaneFit.Tie;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;

/** The WCS that fits a frame's paired stars, about the frame's middle, and its header cards. */
final class WcsFit {
  /** Each round moves the tangent point to the frame's middle, with a far smaller error. */
  private static final int TANGENT_ROUNDS = 3;

  private final Window bounds;
  private final String grid;
  private final double[] middle;
  private TangentPlane tangent;
  private List<Tie> ties;
  private RobustFit fit;

  WcsFit(Window bounds, List<Star> stars, StarField field, Pairing pairing, int order)
      throws NoSolution {
    this.bounds = bounds;
    grid = field.grid();
    middle = new double[] {(bounds.width() - 1) / 2.0, (bounds.height() - 1) / 2.0};
    Star first = field.stars().get(pairing.pairs().get(0).reference());
    tangent = new TangentPlane(first.x(), first.y());
    ties = ties(stars, field, pairing);
    fit = RobustFit.ofAll(ties, order);
    for (int round = 0; grid.isEmpty() && round < TANGENT_ROUNDS; round++) {
      tangent = tangent.movedTo(fit.plane().apply(0, 0));
      ties = ties(stars, field, pairing);
      fit = RobustFit.ofAll(ties, order);
    }
  }

  private List<Tie> ties(List<Star> stars, StarField field, Pairing pairing) {
    List<Tie> all = new ArrayList<>();
    for (Pair pair : pairing.pairs()) {
      Star own = stars.get(pair.frame());
      Star other = field.stars().get(pair.reference());
      double[] place =
          grid.isEmpty()
              ? tangent.gnomonic(other.x(), other.y())
              : new double[] {other.x(), other.y()};
      double variance = Pairing.variance(own, other, pairing.fit().area());
      all.add(new Tie(own.x() - middle[0], own.y() - middle[1], place[0], place[1], variance));
    }
    return all;
  }

  /** The stars' weighted rms distance from the solution, in pixels. */
  double residual() {
    return fit.residual();
  }

  /** The standard error of the solution in the frame's worst corner, in pixels. */
  double cornerError() {
    double worst = 0;
    for (int corner = 0; corner < 4; corner++) {
      double x = (corner % 2 - 0.5) * bounds.width();
      double y = (corner < 2 ? -0.5 : 0.5) * bounds.height();
      worst = Math.max(worst, fit.plane().variance(x, y));
    }
    return Math.sqrt(2 * worst);
  }

  List<String> cards() throws NoSolution {
    return grid.isEmpty() ? skyCards() : gridCards();
  }

  /** A distortion is written as TPV, which SWarp reads as well as WCSLIB. */
  private List<String> skyCards() throws NoSolution {
    double[] cd = fit.plane().matrix();
    String code = fit.plane().order() > 1 ? "TPV" : "TAN";
    List<String> cards = new ArrayList<>();
    for (int axis = 1; axis <= 2; axis++) {
      cards.add(CardText.ofText("CTYPE" + axis, (axis == 1 ? "RA---" : "DEC--") + code));
      cards.add(CardText.ofText("CUNIT" + axis, "deg"));
      cards.add(number("CRPIX" + axis, middle[axis - 1] + 1));
      cards.add(number("CRVAL" + axis, axis == 1 ? tangent.ra() : tangent.dec()));
      cards.add(number("CD" + axis + "_1", cd[2 * axis - 2]));
      cards.add(number("CD" + axis + "_2", cd[2 * axis - 1]));
    }
    cards.add(number("LONPOLE", 180));
    cards.add(CardText.ofText("RADESYS", "ICRS"));
    cards.add(number("EQUINOX", 2000));
    if (fit.plane().order() > 1) {
      cards.addAll(tpvCards(cd));
    }
    return cards;
  }

  /** TPV's polynomials come after the matrix, so the same ties are fitted again from there. */
  private List<String> tpvCards(double[] cd) throws NoSolution {
    List<Tie> turned = new ArrayList<>();
    for (Tie tie : ties) {
      double x = cd[0] * tie.x() + cd[1] * tie.y();
      double y = cd[2] * tie.x() + cd[3] * tie.y();
      turned.add(new Tie(x, y, tie.u(), tie.v(), tie.variance()));
    }
    PlaneFit tpv = new PlaneFit(turned, fit.plane().order(), fit.extraVariance());
    List<String> cards = new ArrayList<>();
    for (int degree = 0; degree <= tpv.order(); degree++) {
      // Each odd degree ends in a radial term, which stays unused.
      int first = PlaneFit.terms(degree - 1) + degree / 2;
      for (int j = 0; j <= degree; j++) {
        cards.add(number("PV1_" + (first + j), tpv.coefficient(0, degree - j, j)));
        cards.add(number("PV2_" + (first + j), tpv.coefficient(1, j, degree - j)));
      }
    }
    return cards;
  }

  private List<String> gridCards() {
    PlaneFit plane = fit.plane();
    double[] cd = plane.matrix();
    List<String> cards = new ArrayList<>(RelativeGrid.cards(grid, middle, plane.apply(0, 0), cd));
    double determinant = cd[0] * cd[3] - cd[1] * cd[2];
    if (plane.order() > 1) {
      cards.add(CardText.ofNumber("A_ORDER", Integer.toString(plane.order())));
      cards.add(CardText.ofNumber("B_ORDER", Integer.toString(plane.order())));
    }
    for (int degree = 2; degree <= plane.order(); degree++) {
      for (int j = 0; j <= degree; j++) {
        double u = plane.coefficient(0, degree - j, j) / determinant;
        double v = plane.coefficient(1, degree - j, j) / determinant;
        cards.add(number("A_" + (degree - j) + "_" + j, cd[3] * u - cd[1] * v));
        cards.add(number("B_" + (degree - j) + "_" + j, cd[0] * v - cd[2] * u));
      }
    }
    return cards;
  }

  static String number(String key, double value) {
    return CardText.ofNumber(key, Double.toString(value));
  }
}
