package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.MapSettings.FlagRule;
import io.skytile.solvers.internal.extract.detect.Segment;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A flag image's values, combined over an object's pixels.
 *
 * @param pixels how many are flagged (OR, AND), or have this value
 */
public record ImageFlags(int value, int pixels) {
  /** A flag image. */
  public interface Source {
    /** A window's values, row by row. */
    int[] read(Window window) throws IOException;
  }

  static ImageFlags of(Segment segment, Source source, FlagRule rule) throws IOException {
    NavigableMap<Integer, Integer> counts = new TreeMap<>();
    for (Segment part : segment.withAbsorbed()) {
      count(part, source, counts);
    }
    if (rule == FlagRule.MIN || rule == FlagRule.MAX) {
      Map.Entry<Integer, Integer> extreme =
          rule == FlagRule.MIN ? counts.firstEntry() : counts.lastEntry();
      return new ImageFlags(extreme.getKey(), extreme.getValue());
    }
    counts.remove(0);
    int value = rule == FlagRule.AND && !counts.isEmpty() ? ~0 : 0;
    int pixels = 0;
    for (Map.Entry<Integer, Integer> flag : counts.entrySet()) {
      if (rule != FlagRule.MOST) {
        value = rule == FlagRule.OR ? value | flag.getKey() : value & flag.getKey();
        pixels += flag.getValue();
      } else if (flag.getValue() > pixels) {
        value = flag.getKey();
        pixels = flag.getValue();
      }
    }
    return new ImageFlags(value, pixels);
  }

  private static void count(Segment segment, Source source, Map<Integer, Integer> counts)
      throws IOException {
    boolean atOnce = segment.box().area() <= Stamp.MAX_PIXELS;
    Window window = segment.box();
    int[] flags = atOnce ? source.read(window) : new int[0];
    for (int run = 0; run < segment.size(); run++) {
      int y = segment.y(run);
      if (!atOnce) {
        window = Window.between(segment.left(run), y, segment.right(run), y + 1);
        flags = source.read(window);
      }
      int row = (y - window.y()) * window.width() - window.x();
      for (int x = segment.left(run); x < segment.right(run); x++) {
        counts.merge(flags[row + x], 1, Integer::sum);
      }
    }
  }
}
