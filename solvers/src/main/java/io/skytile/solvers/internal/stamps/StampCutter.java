package io.skytile.solvers.internal.stamps;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.registry.ImageFiles;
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
import org.apache.hadoop.conf.Configuration;

/**
 * Reads a run of stamps. Neighbours in y share one read, since compressed files decode whole rows
 * and HDFS is slow at small reads.
 */
record StampCutter(TileSize size, boolean subtractSky) implements Serializable {
  static final int MAX_STRIP_PIXELS = 1 << 22;

  /**
   * In the order of the cuts, which are in the order of their rows.
   *
   * @param faults gets each input that cannot be read
   */
  List<Stamp> cut(Configuration conf, List<Cut> cuts, Map<Integer, BadInputException> faults)
      throws IOException {
    Map<Frame, List<Cut>> byFrame = new LinkedHashMap<>();
    cuts.forEach(cut -> byFrame.computeIfAbsent(cut.frame(), frame -> new ArrayList<>()).add(cut));
    List<Stamp> stamps = new ArrayList<>();
    for (Map.Entry<Frame, List<Cut>> entry : byFrame.entrySet()) {
      Frame frame = entry.getKey();
      try (ImageFile file = ImageFiles.open(frame.path(), conf)) {
        ImageInfo image =
            ImageChoice.FIRST
                .choose(frame.name(), file.images(), Integer.toString(frame.hdu()), note -> {})
                .get(0);
        cutFrame(file.reader(image), entry.getValue(), stamps);
      } catch (BadInputException bad) {
        faults.putIfAbsent(frame.input(), bad);
      }
    }
    stamps.sort(Comparator.comparingInt(stamp -> stamp.cut().row()));
    return stamps;
  }

  private void cutFrame(ImageReader reader, List<Cut> cuts, List<Stamp> stamps) throws IOException {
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
      Raster raster = reader.read(strip);
      for (Cut cut : cuts.subList(from, to)) {
        stamps.add(Stamp.of(cut, size, raster, subtractSky));
      }
    }
  }

  private static Window around(Window a, Window b) {
    return Window.between(
        Math.min(a.x(), b.x()),
        Math.min(a.y(), b.y()),
        Math.max(a.right(), b.right()),
        Math.max(a.bottom(), b.bottom()));
  }
}
