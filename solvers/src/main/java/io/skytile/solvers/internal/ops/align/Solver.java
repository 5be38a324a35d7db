package io.skytile.solvers.internal.ops.align;

import io.skytile.formats.internal.coordinates.CardText;
import io.skytile.formats.internal.coordinates.sky.RelativeGrid;
import io.skytile.formats.internal.coordinates.sky.WorldMapping;
import io.skytile.solvers.internal.extract.Star;
import io.skytile.tiling.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Solves one frame's list of stars against a reference, or says why it cannot. */
final class Solver {
  /** A first, quick search takes so many of the frame's stars and of the reference's. */
  private static final int BRIGHT_STARS = 60;

  private static final int BRIGHT_REFERENCES = 2000;
  private static final int ALL_STARS = 1000;

  /** This bounds the time that a frame of another field costs. */
  private static final int ALL_REFERENCES = 200_000;

  /** Errors in a frame's corner, in pixels, that earn a warning and a refusal. */
  private static final double DOUBTFUL_CORNER = 0.5;

  private static final double WRONG_CORNER = 2;

  /** What a higher order would take off the residual, in pixels, before it is proposed. */
  private static final double NOTABLE_DISTORTION = 0.1;

  private static final double DOUBTFUL_FLUX = 0.05;

  private final Window bounds;
  private final List<Star> stars;
  private final AlignSettings settings;

  /** Takes the frame's stars, brightest first. */
  Solver(Window bounds, List<Star> stars, AlignSettings settings) {
    this.bounds = bounds;
    this.stars = stars;
    this.settings = settings;
  }

  /** A rough mapping only says where to look first; it may be wrong in any way. */
  Solution solve(List<StarField> reference, @Nullable WorldMapping rough) throws NoSolution {
    if (stars.size() < PatternMatcher.LEAST_STARS) {
      throw new NoSolution(
          "it shows %d star(s), and a match needs %d"
              .formatted(stars.size(), PatternMatcher.LEAST_STARS),
          "Leave it out if it is clouded, or lower --threshold.");
    }
    StarTree frame = StarTree.of(stars);
    List<PatternMatcher> matchers =
        reference.stream()
            .map(field -> new PatternMatcher(frame, field.tree(), field.ranked()))
            .toList();
    for (boolean quick : new boolean[] {true, false}) {
      QuadIndex index = new QuadIndex(frame, quick ? BRIGHT_STARS : ALL_STARS, quick ? 8 : 7);
      for (int i = 0; i < reference.size(); i++) {
        IntStream order = searchOrder(reference.get(i), rough);
        Optional<PatternMatcher.Match> match =
            matchers.get(i).search(index, order.limit(quick ? BRIGHT_REFERENCES : ALL_REFERENCES));
        if (match.isPresent()) {
          return fit(reference.get(i), match.get());
        }
      }
    }
    throw new NoSolution(
        "its %d stars do not match the reference's".formatted(stars.size()),
        reference.get(0).ranked()
            ? "Leave it out if it is clouded or shows another field."
            : "If it shows this field, give a catalogue with magnitudes or one about as deep as it.");
  }

  /** The stars within the frame's own size of where it claims to lie, and then the others. */
  private IntStream searchOrder(StarField field, @Nullable WorldMapping rough) {
    StarTree tree = field.tree();
    if (rough == null || !field.grid().isEmpty() || rough instanceof RelativeGrid) {
      return IntStream.range(0, tree.size());
    }
    double[] middle = rough.toWorld(bounds.width() / 2.0, bounds.height() / 2.0);
    double[] corner = rough.toWorld(0, 0);
    double[] at = field.inPlane(middle[0], middle[1]);
    double[] out = field.inPlane(corner[0], corner[1]);
    double reach = 2 * StrictMath.hypot(out[0] - at[0], out[1] - at[1]);
    IntPredicate near =
        star -> Math.abs(tree.x(star) - at[0]) < reach && Math.abs(tree.y(star) - at[1]) < reach;
    return IntStream.concat(
        IntStream.range(0, tree.size()).filter(near),
        IntStream.range(0, tree.size()).filter(near.negate()));
  }

  private Solution fit(StarField field, PatternMatcher.Match match) throws NoSolution {
    Pairing pairing = new Pairing(stars, field, match.pairs(), settings.order());
    if (pairing.isAmbiguous()) {
      throw new NoSolution(
          "its stars form a regular pattern, which fits the reference in several places",
          "Give it a WCS by other means.");
    }
    List<Pair> pairs = pairing.pairs();
    WcsFit wcs = new WcsFit(bounds, stars, field, pairing, settings.order());
    List<String> doubts = doubts(wcs, pairing);
    FluxRatio flux = FluxRatio.of(stars, field.stars(), pairs);
    if (flux.error() > DOUBTFUL_FLUX) {
      doubts.add(
          String.format(Locale.ROOT, "its flux scale is uncertain by %.0f%%", 100 * flux.error()));
    }
    if (!flux.clean()) {
      doubts.add(
          "too few stars are isolated and unsaturated, so its flux scale may be off by 10% or more");
    }
    double zeroPoint = field.zeroPoint() - 2.5 * StrictMath.log10(flux.value());
    List<String> cards = new ArrayList<>(wcs.cards());
    if (Double.isFinite(flux.value())) {
      cards.add(WcsFit.number(Solution.FLUX_SCALE_KEY, flux.value()));
    }
    if (Double.isFinite(zeroPoint)) {
      cards.add(WcsFit.number(Solution.ZERO_POINT_KEY, zeroPoint));
    }
    cards.add(CardText.ofNumber("ALIGNNUM", Integer.toString(pairs.size())));
    cards.add(CardText.ofNumber("ALIGNRMS", String.format(Locale.ROOT, "%.4f", wcs.residual())));
    return new Solution(
        cards, stars.size(), pairs.size(), wcs.residual(), flux.value(), zeroPoint, doubts);
  }

  /** Refuses a solution that is true of the matched stars but not of the whole frame. */
  private List<String> doubts(WcsFit wcs, Pairing pairing) throws NoSolution {
    List<String> doubts = new ArrayList<>();
    RobustFit best = pairing.fit();
    String residual =
        String.format(
            Locale.ROOT, "its stars lie %.2f pixel rms from the solution", wcs.residual());
    String better =
        String.format(
            Locale.ROOT, "--distortion %d would leave %.2f", best.plane().order(), best.residual());
    boolean distorted =
        best.plane().order() > settings.order()
            && wcs.residual() > 1.5 * best.residual()
            && wcs.residual() > best.residual() + NOTABLE_DISTORTION;
    if (!(wcs.residual() <= settings.maxResidual())) {
      throw new NoSolution(
          residual,
          distorted
              ? "Fit its distortion: " + better + "."
              : "Raise --max-residual to accept that.");
    }
    if (distorted) {
      doubts.add(residual + "; " + better);
    }
    String corner =
        String.format(
            Locale.ROOT,
            "its %d matched stars leave a corner uncertain by %.1f pixels",
            pairing.pairs().size(),
            wcs.cornerError());
    if (!(wcs.cornerError() <= WRONG_CORNER)) {
      throw new NoSolution(
          corner,
          "Give a reference that covers more of it"
              + (settings.order() > 1 ? ", or lower --distortion." : "."));
    }
    if (wcs.cornerError() > DOUBTFUL_CORNER) {
      doubts.add(corner);
    }
    return doubts;
  }
}
