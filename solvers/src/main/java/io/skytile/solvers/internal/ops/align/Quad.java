package io.skytile.solvers.internal.ops.align;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shape of four stars, which no shift, turn or scale changes (Lang et al. 2010). The two that
 * lie farthest apart are put at (-1/2, 0) and (1/2, 0), and the code is where the others then lie.
 *
 * @param stars their ranks: the two ends, then the two that the code places
 * @param code x and y of the third star, then of the fourth
 */
record Quad(int[] stars, double[] code) {
  /** Close pairs and straight rows are so common that their shapes prove nothing. */
  private static final double LEAST_GAP = 0.08;

  /** Each choice of the two ends, followed by the other two. */
  private static final int[][] ROLES = {
    {0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}
  };

  /**
   * The quads of a star with each three of its nearest brighter neighbours. Two lists of one field
   * then have many quads in common, at every size, however their areas and depths differ.
   *
   * @param ranked whether ranks tell brightness; if not, all neighbours count
   */
  static List<Quad> around(StarTree tree, StarTree.Nearest near, int star, boolean ranked) {
    int found = near.find(tree.x(star), tree.y(star), ranked ? star : tree.size());
    List<Quad> quads = new ArrayList<>();
    for (int i = ranked ? 0 : 1; i < found; i++) {
      for (int j = i + 1; j < found; j++) {
        for (int k = j + 1; k < found; k++) {
          Quad quad = of(tree, new int[] {star, near.rank(i), near.rank(j), near.rank(k)});
          if (quad != null) {
            quads.add(quad);
          }
        }
      }
    }
    return quads;
  }

  private static @Nullable Quad of(StarTree tree, int[] four) {
    int[] roles = ROLES[0];
    double longest = 0;
    double shortest = Double.POSITIVE_INFINITY;
    for (int[] choice : ROLES) {
      double dx = tree.x(four[choice[1]]) - tree.x(four[choice[0]]);
      double dy = tree.y(four[choice[1]]) - tree.y(four[choice[0]]);
      double square = dx * dx + dy * dy;
      roles = square > longest ? choice : roles;
      longest = Math.max(longest, square);
      shortest = Math.min(shortest, square);
    }
    if (shortest <= LEAST_GAP * LEAST_GAP * longest) {
      return null;
    }
    int[] stars = {four[roles[0]], four[roles[1]], four[roles[2]], four[roles[3]]};
    double alongX = (tree.x(stars[1]) - tree.x(stars[0])) / longest;
    double alongY = (tree.y(stars[1]) - tree.y(stars[0])) / longest;
    double[] code = new double[4];
    for (int i = 0; i < 2; i++) {
      double dx = tree.x(stars[2 + i]) - tree.x(stars[0]);
      double dy = tree.y(stars[2 + i]) - tree.y(stars[0]);
      code[2 * i] = dx * alongX + dy * alongY - 0.5;
      code[2 * i + 1] = dy * alongX - dx * alongY;
    }
    return Math.abs(code[1]) + Math.abs(code[3]) < LEAST_GAP ? null : ordered(stars, code);
  }

  /** Of the four ways to name the stars, the one that both lists will choose. */
  private static Quad ordered(int[] stars, double[] code) {
    if (code[0] + code[2] < 0) {
      return ordered(
          new int[] {stars[1], stars[0], stars[2], stars[3]},
          new double[] {-code[0], -code[1], -code[2], -code[3]});
    }
    return code[0] <= code[2]
        ? new Quad(stars, code)
        : new Quad(
            new int[] {stars[0], stars[1], stars[3], stars[2]},
            new double[] {code[2], code[3], code[0], code[1]});
  }

  Quad mirrored() {
    return new Quad(stars, new double[] {code[0], -code[1], code[2], -code[3]});
  }

  double squaredDistance(Quad other) {
    double sum = 0;
    for (int i = 0; i < code.length; i++) {
      sum += (code[i] - other.code[i]) * (code[i] - other.code[i]);
    }
    return sum;
  }

  int faintest() {
    return Math.max(Math.max(stars[0], stars[1]), Math.max(stars[2], stars[3]));
  }

  boolean has(int star) {
    return stars[0] == star || stars[1] == star || stars[2] == star || stars[3] == star;
  }
}
