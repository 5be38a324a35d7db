package io.skytile.solvers.internal.stamps;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.run.Attempt;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a run of stamps. Neighbours in y share one read, since compressed files decode whole rows
 * and HDFS is slow at small reads.
 */
record StampCutter(TileSize size, boolean subtractSky) implements Serializable {
  static final int MAX_STRIP_PIXELS = 1 << 22;

  /** The stamps of each frame that the cuts name. */
  List<Attempt<List<Stamp>>> cut(List<Cut> cuts, TaskScope scope) throws IOException {
    Map<Frame, List<Cut>> byFrame = new LinkedHashMap<>();
    cuts.forEach(cut -> byFrame.computeIfAbsent(cut.frame(), frame -> new ArrayList<>()).add(cut));
    List<Attempt<List<Stamp>>> frames = new ArrayList<>();
    for (Map.Entry<Frame, List<Cut>> entry : byFrame.entrySet()) {
      Frame frame = entry.getKey();
      scope.noteFile(frame.path().toString());
      frames.add(
          Attempt.of(frame.input(), scope, files -> cut(frame.open(files), entry.getValue())));
    }
    return frames;
  }

  private List<Stamp> cut(ImageSource frame, List<Cut> cuts) throws IOException {
    List<Stamp> stamps = new ArrayList<>();
    cuts.sort(Comparator.comparingDouble(Cut::y));
    for (int from = 0, to; from < cuts.size(); from = to) {
      Window strip = Stamp.inside(cuts.get(from), size);
      for (to = from + 1; to < cuts.size(); to++) {
        Window next = Stamp.inside(cuts.get(to), size);
        Window both = around(strip, next);
        if (next.y() > strip.bottom() || both.area() > MAX_STRIP_PIXELS) {
          break;
        }
        strip = both;
      }
      Raster raster = frame.read(strip);
      for (Cut cut : cuts.subList(from, to)) {
        stamps.add(Stamp.of(cut, size, raster, subtractSky));
      }
    }
    return stamps;
  }

  private static Window around(Window a, Window b) {
    return Window.between(
        Math.min(a.x(), b.x()),
        Math.min(a.y(), b.y()),
        Math.max(a.right(), b.right()),
        Math.max(a.bottom(), b.bottom()));
  }
}
