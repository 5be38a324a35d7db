package io.skytile.solvers.internal.ops.align;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a first few stars that a frame and a reference share. Two quads of one shape propose how
 * the frame lies, and the stars around them are witnesses. A proposal stands only if unrelated
 * fields would all but never give one as good, counting every proposal that was tried.
 */
final class PatternMatcher {
  /** The fewest stars that can prove a match: a quad and a witness. */
  static final int LEAST_STARS = 5;

  /** The logarithm of how many matches as good may be expected of unrelated fields. */
  private static final double MOST_LOG_CHANCE = StrictMath.log(1e-8);

  /** Two unrelated codes lie within d of each other with a chance below this times d^4. */
  private static final double CODE_CROWDING = 100;

  /** No agreement is believed to be better than these: of codes, and of stars in pixels. */
  private static final double LEAST_CODE_DISTANCE = 1e-4;

  private static final double LEAST_DISTANCE = 0.02;

  private static final int WITNESSES = 32;

  /** A proposal is dropped if fewer than two of its first witnesses are of this chance or less. */
  private static final double PROMISING = 0.03;

  private static final int FIRST_WITNESSES = 10;

  /** How many reference stars tell the density at a place, which clusters make uneven. */
  private static final int DENSITY_STARS = 6;

  /**
   * Pairs that are no accident.
   *
   * @param logChance the natural logarithm of how many as good unrelated fields would give
   */
  record Match(List<Pair> pairs, double logChance) {}

  private record Witness(Pair pair, double chance) {}

  private final StarTree frame;
  private final StarTree field;
  private final boolean ranked;
  private final StarTree.Nearest witnesses;
  private final StarTree.Nearest counterparts;
  private double comparisons;

  /** Takes whether the reference's ranks tell its stars' brightness. */
  PatternMatcher(StarTree frame, StarTree field, boolean ranked) {
    this.frame = frame;
    this.field = field;
    this.ranked = ranked;
    witnesses = frame.nearest(WITNESSES);
    counterparts = field.nearest(DENSITY_STARS);
  }

  /** Tries the quads around some reference stars, in their order. */
  Optional<Match> search(QuadIndex index, IntStream stars) {
    StarTree.Nearest near = field.nearest(ranked ? 6 : 9);
    for (int star : stars.toArray()) {
      for (Quad quad : Quad.around(field, near, star, ranked)) {
        comparisons += index.size();
        for (QuadIndex.Entry own = index.near(quad); own != null; own = own.next()) {
          if (quad.squaredDistance(own.quad()) < QuadIndex.TOLERANCE * QuadIndex.TOLERANCE) {
            Optional<Match> match = judge(own, quad);
            if (match.isPresent()) {
              return match;
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Match> judge(QuadIndex.Entry own, Quad other) {
    List<Witness> heard = hear(own, other);
    heard.sort(Comparator.comparingDouble(Witness::chance));
    double square =
        Math.max(other.squaredDistance(own.quad()), LEAST_CODE_DISTANCE * LEAST_CODE_DISTANCE);
    double logProposals = StrictMath.log(comparisons * CODE_CROWDING * square * square);
    // Any k of n witnesses agree as well as the k-th best with a chance below C(n, k) p^k.
    double logChoices = StrictMath.log(heard.size());
    double best = Double.POSITIVE_INFINITY;
    int agreeing = 0;
    for (int k = 1; k <= heard.size() && heard.get(k - 1).chance() < PROMISING; k++) {
      logChoices += StrictMath.log((heard.size() - k + 1.0) / k);
      double logChance = logProposals + logChoices + k * StrictMath.log(heard.get(k - 1).chance());
      agreeing = logChance < best ? k : agreeing;
      best = Math.min(best, logChance);
    }
    if (best > MOST_LOG_CHANCE) {
      return Optional.empty();
    }
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      pairs.add(new Pair(own.quad().stars()[i], other.stars()[i]));
    }
    heard.subList(0, agreeing).forEach(witness -> pairs.add(witness.pair()));
    return Optional.of(new Match(pairs, best));
  }

  /** Each nearby star of like brightness, with the chance of landing as near a reference star. */
  private List<Witness> hear(QuadIndex.Entry own, Quad other) {
    Similarity guess = Similarity.between(frame, own.quad(), field, other, own.mirrored());
    int count = witnesses.find(guess.fromX(), guess.fromY(), depth(own.quad()));
    int fieldDepth = ranked ? depth(other) : field.size();
    double least = LEAST_DISTANCE * LEAST_DISTANCE * guess.squaredScale();
    List<Witness> heard = new ArrayList<>();
    int promising = 0;
    for (int i = 0; i < count; i++) {
      int star = witnesses.rank(i);
      if (own.quad().has(star)) {
        continue;
      }
      if (heard.size() == FIRST_WITNESSES && promising < 2) {
        break;
      }
      double x = frame.x(star);
      double y = frame.y(star);
      int others = counterparts.find(guess.x(x, y), guess.y(x, y), fieldDepth) - 1;
      int counterpart = counterparts.rank(0);
      // Given the farthest of them, the others lie anywhere in its circle alike.
      double chance =
          others
              * Math.max(least, counterparts.squaredDistance(0))
              / counterparts.squaredDistance(others);
      if (chance < PROMISING && (other.has(counterpart) || isTaken(counterpart, heard))) {
        chance = 1;
      }
      promising += chance < PROMISING ? 1 : 0;
      heard.add(new Witness(new Pair(star, counterpart), chance));
    }
    return heard;
  }

  private static boolean isTaken(int counterpart, List<Witness> heard) {
    return heard.stream()
        .anyMatch(each -> each.pair().reference() == counterpart && each.chance() < PROMISING);
  }

  /** The rank down to which stars are about as bright as a quad's. */
  private static int depth(Quad quad) {
    return 2 * quad.faintest() + WITNESSES;
  }
}
