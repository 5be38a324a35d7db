package io.skytile.cli.cluster;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/**
 * A split as {@code plan} shows it.
 *
 * @param core its own bytes, by which its task is placed
 * @param read those and the halo's
 * @param onDisk whether it is a local file, which crosses no network though it has no host
 */
record PlannedSplit(String input, Footprint core, Footprint read, boolean onDisk) {
  static List<PlannedSplit> plan(
      List<InputFile> files, int halo, Configuration conf, Consumer<String> notes)
      throws IOException {
    InputPlan plan = SplitPlanner.plan(files, ImageChoice.FIRST, 0, conf);
    plan.notes().forEach(notes);
    List<PlannedSplit> splits = new ArrayList<>();
    for (ImageSplit split : plan.packed()) {
      InputFile file = files.get(split.parts().get(0).input());
      String first = file.name();
      int others = split.parts().size() - 1;
      String input = others == 0 ? first : first + " and " + others + " more";
      splits.add(new PlannedSplit(input, split.footprint(), split.footprint(), isOnDisk(file)));
    }
    for (InputPlan.CutImage cut : plan.cutImages()) {
      InputFile file = files.get(cut.input());
      file.haloNote(halo).ifPresent(notes);
      boolean haloInShards = file.set() != null && file.haloNote(halo).isEmpty();
      try (ImageFile open = ImageFiles.open(file.entry().path(), conf)) {
        PixelLayout layout = open.reader(cut.image()).layout();
        for (ImageSplit split : cut.splits()) {
          Window rows = Objects.requireNonNull(split.parts().get(0).rows());
          String input = "%s rows %d-%d".formatted(file.name(), rows.y(), rows.bottom() - 1);
          Footprint read =
              halo == 0 || haloInShards
                  ? split.footprint()
                  : withHalo(file, cut.image(), layout, rows, halo);
          splits.add(new PlannedSplit(input, split.footprint(), read, isOnDisk(file)));
        }
      }
    }
    return splits;
  }

  /** The bytes that its task fetches from other hosts when executors are on these. */
  long remoteBytes(Collection<String> executorHosts) {
    if (onDisk) {
      return 0;
    }
    return read.bytes()
        - core.hosts().stream()
            .filter(executorHosts::contains)
            .findFirst()
            .map(host -> read.bytesByHost().getOrDefault(host, 0L))
            .orElse(0L);
  }

  private static boolean isOnDisk(InputFile file) {
    return Locations.isLocal(file.entry().path());
  }

  private static Footprint withHalo(
      InputFile file, ImageInfo image, PixelLayout layout, Window rows, int halo) {
    int top = Math.max(0, rows.y() - halo) / layout.rowStep() * layout.rowStep();
    int bottom = (int) Math.min(image.bounds().bottom(), (long) rows.bottom() + halo);
    return file.entry().blocks().footprint(layout.ranges(top, bottom - top));
  }
}
