package io.skytile.solvers.internal.match;

import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Finds the matches of one template, tile after tile. Not thread-safe. */
public final class Search {
  /** A match, at the 0-based pixel coordinates of the template's centre. */
  public record Match(double x, double y, float score) implements Serializable {}

  private final Patch template;
  private final Scorer scorer;
  private final float threshold;
  private float[] scores = new float[0];

  private Search(Patch template, Scorer scorer, float threshold) {
    this.template = template;
    this.scorer = scorer;
    this.threshold = threshold;
  }

  /** The template must be complete, and not constant. */
  public static Search byCorrelation(Patch template, double threshold) {
    return new Search(template, new Correlation(template), (float) threshold);
  }

  public static Search byEquality(Patch template) {
    return new Search(template, new Equality(template), 1);
  }

  /** The halo along one axis: half a template for the window, and half for its rivals. */
  public static int halo(int templateSide) {
    return templateSide / 2 * 2;
  }

  /** The matches whose centre, rounded down, lies in {@code core}, in raster order. */
  public List<Match> find(Patch tile, Window core) {
    if (tile.width() < template.width() || tile.height() < template.height()) {
      return List.of();
    }
    Field field = new Field(tile);
    int left = tile.window().x() + (template.width() - 1) / 2;
    int top = tile.window().y() + (template.height() - 1) / 2;
    int right = Math.min(field.columns, core.right() - left);
    int bottom = Math.min(field.rows, core.bottom() - top);
    List<Match> matches = new ArrayList<>();
    for (int y = Math.max(0, core.y() - top); y < bottom; y++) {
      for (int x = Math.max(0, core.x() - left); x < right; x++) {
        if (scores[y * field.columns + x] >= threshold - Scorer.TOLERANCE && field.isMatch(x, y)) {
          matches.add(
              new Match(
                  tile.window().x() + x + (template.width() - 1) / 2.0,
                  tile.window().y() + y + (template.height() - 1) / 2.0,
                  field.exact(x, y)));
        }
      }
    }
    return matches;
  }

  /** A tile's estimates, which become exact scores where a decision is close. */
  private final class Field {
    private final Patch tile;
    private final int columns;
    private final int rows;
    private final BitSet settled = new BitSet();

    Field(Patch tile) {
      this.tile = tile;
      columns = tile.width() - template.width() + 1;
      rows = tile.height() - template.height() + 1;
      if (scores.length < columns * rows) {
        scores = new float[columns * rows];
      }
      scorer.estimate(tile, scores);
    }

    boolean isMatch(int x, int y) {
      int across = template.width() / 2;
      int down = template.height() / 2;
      // Most positions lose to a close neighbour, so look further only step by step.
      for (int reach = 1; reach < 2 * Math.max(across, down); reach *= 2) {
        if (hasBetter(x, y, Math.min(reach, across), Math.min(reach, down))) {
          return false;
        }
      }
      return exact(x, y) >= threshold;
    }

    private boolean hasBetter(int x, int y, int across, int down) {
      int own = y * columns + x;
      for (int row = Math.max(0, y - down); row <= Math.min(rows - 1, y + down); row++) {
        int last = Math.min(columns - 1, x + across);
        for (int column = Math.max(0, x - across); column <= last; column++) {
          int rival = row * columns + column;
          float lead = scores[rival] - scores[own];
          if (rival != own && Math.abs(lead) <= 2 * Scorer.TOLERANCE) {
            lead = exact(column, row) - exact(x, y);
          }
          if (lead > 0 || (lead == 0 && rival < own)) {
            return true;
          }
        }
      }
      return false;
    }

    float exact(int x, int y) {
      int index = y * columns + x;
      if (!settled.get(index)) {
        scores[index] = scorer.score(tile, x, y);
        settled.set(index);
      }
      return scores[index];
    }
  }
}
