package io.skytile.solvers.internal.extract.detect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Joins the fragments that tiles found on their seams into whole components. */
public final class Seams {
  private Seams() {}

  /** Each component of the minimum area, with the very runs that an untiled scan would give. */
  public static List<Runs> join(Runs fragments, int minArea) {
    Labeller labeller = new Labeller();
    Runs grouped = new Runs();
    int count = labeller.group(merged(fragments), grouped);
    List<Runs> components = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      if (grouped.area(labeller.start(i), labeller.start(i + 1)) >= minArea) {
        Runs component = new Runs();
        component.addAll(grouped, labeller.start(i), labeller.start(i + 1));
        components.add(component);
      }
    }
    return components;
  }

  /** The runs in raster order, with those that a vertical seam cut made whole. */
  private static Runs merged(Runs fragments) {
    int[] order =
        IntStream.range(0, fragments.size())
            .boxed()
            .sorted(Comparator.comparingLong(fragments::lastPixel))
            .mapToInt(Integer::intValue)
            .toArray();
    Runs merged = new Runs();
    for (int run : order) {
      int left = fragments.left(run);
      int last = merged.size() - 1;
      if (last >= 0 && merged.y(last) == fragments.y(run) && merged.right(last) == left) {
        left = merged.left(last);
        merged.truncate(last);
      }
      merged.add(fragments.y(run), left, fragments.right(run), 0);
    }
    return merged;
  }
}
