package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.plan.InputPlan.CutImage;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.table.ImageHead;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.extract.Extraction.Share;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Extracts one image into chunks of a table's parts, and writes its check images.
 *
 * @param checkFolder where those wait for the end of the run
 */
record ImageTask(
    ExtractSettings settings, @Nullable TileSize tile, TableParts table, String checkFolder)
    implements Serializable {
  /** Wide rows, as with VIGNET, are measured and written a few at a time. */
  private static final int VALUES_AT_ONCE = 1 << 23;

  private record Done(List<Chunk> chunks, List<Receipt> checks) implements Serializable {}

  /** False for an HDU that goes with the frames of its file, and is none itself. */
  boolean takes(ImageInfo image) {
    for (CompanionName name : settings.maps().names()) {
      if (CompanionFile.isPicked(name, image)) {
        return false;
      }
    }
    return true;
  }

  /** In the calling thread. */
  List<Chunk> whole(
      PartReader part, ImageInfo image, TableParts.Writer out, Consumer<String> whyNoWcs)
      throws IOException {
    Configuration conf = part.configuration();
    Catalogue catalogue = Catalogue.of(image, settings, whyNoWcs);
    CheckImageTask checks = new CheckImageTask(part.part(), image, settings, checkFolder);
    try (FramePixels pixels = new FramePixels(part, image, settings.maps())) {
      RegionWork work = FileRegions.work(pixels, image.bounds(), image.bounds(), tile);
      Share share = Extraction.shares(Regions.of(work), settings).get(0);
      List<Chunk> chunks = write(work, share, catalogue, head(image, catalogue, share), out);
      checks.finish(conf, List.of(checks.paint(conf, work, share)));
      return chunks;
    }
  }

  /** From the driver, with a task for each region in each pass. */
  List<Chunk> cut(CutImage cut, SplitTasks tasks, Configuration conf, Consumer<String> whyNoWcs)
      throws IOException {
    Catalogue catalogue = Catalogue.of(cut.image(), settings, whyNoWcs);
    CheckImageTask checks =
        new CheckImageTask(cut.splits().get(0).parts().get(0), cut.image(), settings, checkFolder);
    FileRegions regions = new FileRegions(cut, tasks, tile, settings.maps());
    List<Share> shares = Extraction.shares(regions, settings);
    ImageHead head = head(cut.image(), catalogue, shares.get(0));
    List<Done> done =
        regions.mapParts(
            shares,
            (part, work, share) -> {
              List<Chunk> chunks;
              try (TableParts.Writer out = table.create(part.configuration())) {
                chunks = write(work, share, catalogue, head, out);
              }
              return new Done(chunks, checks.paint(part.configuration(), work, share));
            });
    checks.finish(conf, done.stream().map(Done::checks).toList());
    return done.stream().flatMap(region -> region.chunks().stream()).toList();
  }

  private ImageHead head(ImageInfo image, Catalogue catalogue, Share share) {
    List<String> cards =
        table.format() == TableFormat.LDAC
            ? LdacHeader.cards(image, catalogue, share.sky(), share.total())
            : List.of();
    return new ImageHead(image.file(), cards, share.total());
  }

  private List<Chunk> write(
      RegionWork work, Share share, Catalogue catalogue, ImageHead head, TableParts.Writer out)
      throws IOException {
    int atOnce = Math.max(1, VALUES_AT_ONCE / settings.columnList().valuesInRow());
    int count = share.objects().size();
    List<Chunk> chunks = new ArrayList<>();
    for (int from = 0; from == 0 || from < count; from += atOnce) {
      Share some = share.part(from, Math.min(count, from + atOnce));
      List<Measurement> rows = work.measure(some, settings, catalogue.camera());
      boolean first = from == 0 && work.rows().y() == 0;
      boolean last = from + atOnce >= count && work.rows().bottom() == work.image().bottom();
      chunks.add(
          out.writeAll(
              rows.size(),
              encoder -> {
                if (first) {
                  encoder.beginImage(head);
                }
                catalogue.encode(some.firstNumber(), rows, encoder);
                if (last) {
                  encoder.endImage(head);
                }
              }));
    }
    return chunks;
  }
}
