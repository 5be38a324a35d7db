package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Grids;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.grid.Region;
import io.skytile.tiling.internal.grid.RegionPlanner;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.HostPacker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * Plans splits that hold one part for each image of a bundle, all with the same rows. Regions
 * follow the first image's blocks, and go to the hosts that hold most bytes of all the images.
 */
public final class BundlePlanner {
  /** Less than this of each image would not repay opening it. */
  private static final long MIN_REGION_BYTES = 1 << 20;

  private static final long PACK_BYTES = 8 << 20;

  /** Refuses images that an operation cannot combine. */
  public interface Check {
    void accept(int input, List<ImageInfo> images) throws IOException;
  }

  private final Configuration conf;
  private final ImageChoice choice;
  private final List<InputPlan.CutImage> cutImages = new ArrayList<>();
  private final List<ImageSplit> whole = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();

  private BundlePlanner(Configuration conf, ImageChoice choice) {
    this.choice = choice;
    this.conf = conf;
  }

  /**
   * Plans some of a job's bundles, and reads their headers in parallel.
   *
   * @param wanted their positions, which their parts then carry
   * @param bad told of each that is refused, which then leaves no trace in the plan
   */
  public static InputPlan plan(
      Configuration conf,
      List<List<InputFile>> bundles,
      ImageChoice choice,
      List<Integer> wanted,
      Check check,
      InParallel.Taker<BadInputException> bad)
      throws IOException {
    BundlePlanner all = new BundlePlanner(conf, choice);
    InParallel.read(
        wanted,
        input -> new BundlePlanner(conf, choice).add(input, bundles.get(input), check),
        (input, own) -> all.addAll(own),
        bad);
    return all.finish();
  }

  private BundlePlanner add(int number, List<InputFile> files, Check check) throws IOException {
    List<ImageInfo> firsts = List.of();
    List<Chip> chips = new ArrayList<>();
    for (InputFile file : files) {
      try (ImageFile open = ImageFiles.open(file.entry().path(), conf)) {
        List<ImageInfo> own =
            choice.choose(file.name(), open.images(), file.selector(), notes::add);
        if (firsts.isEmpty()) {
          firsts = own;
          own.forEach(image -> chips.add(new Chip(number, files.size())));
        } else {
          own = Chips.partners(firsts, own, !file.selector().isEmpty());
        }
        for (int i = 0; i < own.size(); i++) {
          chips.get(i).add(own.get(i), open.reader(own.get(i)).layout(), file.entry());
        }
        notes.addAll(open.warnings());
      } catch (UncheckedIOException inLayout) {
        throw inLayout.getCause();
      }
    }
    for (Chip chip : chips) {
      check.accept(number, chip.images);
      List<ImageSplit> regions = chip.parts.stream().map(ImageSplit::new).toList();
      if (regions.size() == 1) {
        whole.addAll(regions);
      } else {
        cutImages.add(new InputPlan.CutImage(number, chip.images.get(0), regions));
      }
    }
    return this;
  }

  /** One image of each file of a bundle. */
  private final class Chip {
    private final int input;
    private final int files;
    private final List<ImageInfo> images = new ArrayList<>();
    private final List<List<Part>> parts = new ArrayList<>();
    private List<Window> cuts = List.of();
    private List<ImageInfo> references = List.of();

    Chip(int input, int files) {
      this.input = input;
      this.files = files;
    }

    void add(ImageInfo image, PixelLayout layout, FileEntry entry) throws BadInputException {
      if (images.isEmpty()) {
        cuts = cut(image, layout, entry, files);
        cuts.forEach(rows -> parts.add(new ArrayList<>()));
      }
      for (ImageInfo reference : references) {
        notes.addAll(GridCheck.require(image, reference, conf));
      }
      references = Grids.references(Stream.concat(references.stream(), Stream.of(image)).toList());
      images.add(image);
      String path = entry.path().toString();
      String hdu = Integer.toString(image.index());
      for (int i = 0; i < cuts.size(); i++) {
        Footprint bytes = footprint(image, layout, entry, cuts.get(i));
        parts.get(i).add(new Part(input, path, hdu, ImageChoice.FIRST, cuts.get(i), bytes));
      }
    }
  }

  private void addAll(BundlePlanner other) {
    cutImages.addAll(other.cutImages);
    whole.addAll(other.whole);
    notes.addAll(other.notes);
  }

  /** Small bundles that share a host are packed, one after another. */
  private InputPlan finish() {
    List<ImageSplit> splits = new ArrayList<>();
    long total =
        whole.stream().mapToLong(split -> split.getLength() + HostPacker.OPEN_COST_BYTES).sum();
    long packBytes = Math.max(PACK_BYTES, SplitPlanner.packBytes(total, SplitPlanner.WANTED_PACKS));
    for (List<ImageSplit> pack : HostPacker.pack(whole, ImageSplit::footprint, packBytes)) {
      splits.add(new ImageSplit(pack.stream().flatMap(split -> split.parts().stream()).toList()));
    }
    return new InputPlan(splits, cutImages, List.copyOf(notes));
  }

  /** A bundle of many images is cut finer than its blocks, or it would be one long task. */
  private static List<Window> cut(ImageInfo image, PixelLayout layout, FileEntry entry, int count) {
    long maxBytes = Math.max(MIN_REGION_BYTES, 2 * entry.blockSize() / count);
    return RegionPlanner.plan(image.bounds(), layout, entry.blocks(), maxBytes).stream()
        .map(Region::rows)
        .toList();
  }

  private static Footprint footprint(
      ImageInfo image, PixelLayout layout, FileEntry entry, Window rows) {
    long step = layout.rowStep();
    int top = (int) (rows.y() / step * step);
    int bottom = (int) Math.min(image.height(), (rows.bottom() + step - 1) / step * step);
    return entry.blocks().footprint(layout.ranges(top, bottom - top));
  }
}
