package io.skytile.solvers.internal.match;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Scores 1 where the image equals the template. */
final class Equality implements Scorer {
  private final Patch template;

  /** The template's samples, rarest value first, so that a flat background fails at once. */
  private final int[] order;

  Equality(Patch template) {
    this.template = template;
    double[] samples = template.samples();
    Map<Double, Integer> counts = new HashMap<>();
    Arrays.stream(samples).forEach(value -> counts.merge(value, 1, Integer::sum));
    order =
        IntStream.range(0, samples.length)
            .mapToLong(i -> (long) counts.getOrDefault(samples[i], 0) << Integer.SIZE | i)
            .sorted()
            .mapToInt(packed -> (int) packed)
            .toArray();
  }

  @Override
  public void estimate(Patch tile, float[] estimates) {
    int[] offsets = new int[order.length];
    double[] wanted = new double[order.length];
    for (int i = 0; i < order.length; i++) {
      int row = order[i] / template.width();
      offsets[i] =
          tile.index(order[i] % template.width(), row % template.height(), row / template.height());
      wanted[i] = template.samples()[order[i]];
    }
    int columns = tile.width() - template.width() + 1;
    for (int y = 0; y <= tile.height() - template.height(); y++) {
      for (int x = 0; x < columns; x++) {
        int corner = tile.index(x, y, 0);
        int equal = 0;
        while (equal < wanted.length && tile.samples()[corner + offsets[equal]] == wanted[equal]) {
          equal++;
        }
        estimates[y * columns + x] = equal == wanted.length ? 1 : Float.NaN;
      }
    }
  }

  @Override
  public float score(Patch tile, int x, int y) {
    return 1;
  }
}
