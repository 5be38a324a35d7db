package io.skytile.formats.internal.plan;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputPlan.CutImage;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.grid.Region;
import io.skytile.tiling.internal.grid.RegionPlanner;
import io.skytile.tiling.internal.placement.ByteRange;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.HostPacker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Plans splits: large images are cut at their blocks, the rest is packed by host. A small file is
 * not opened here, since an archive has many and a task must open each anyway.
 */
public final class SplitPlanner {
  /** A compressed stream can only be read from its start. */
  private static final Pattern UNSPLITTABLE =
      Pattern.compile("(?s).*\\.(gz|bz2)", Pattern.CASE_INSENSITIVE);

  /** Enough tasks to keep a modest cluster busy, within the two sizes below. */
  public static final int WANTED_PACKS = 64;

  /** The InputFormats' setting for the size up to which an image stays in one piece. */
  public static final String WHOLE_BYTES = "skytile.internal.whole-bytes";

  private static final long MIN_PACK_BYTES = 4 << 20;
  private static final long MAX_PACK_BYTES = 128 << 20;

  private final Configuration conf;
  private final ImageChoice choice;
  private final long wholeBytes;
  private final List<Part> whole = new ArrayList<>();
  private final List<CutImage> cutImages = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /**
   * Starts an empty plan.
   *
   * @param wholeBytes an image up to this size, or up to one block, stays in one piece
   */
  public SplitPlanner(Configuration conf, ImageChoice choice, long wholeBytes) {
    this.conf = conf;
    this.choice = choice;
    this.wholeBytes = wholeBytes;
  }

  public static InputPlan plan(
      List<InputFile> files, ImageChoice choice, long wholeBytes, Configuration conf)
      throws IOException {
    return new SplitPlanner(conf, choice, wholeBytes)
        .addAll(
            files,
            input -> true,
            (input, fault) -> {
              throw fault;
            })
        .finish();
  }

  /**
   * Adds those of a job's inputs that are wanted, and reads the headers of the large ones in
   * parallel.
   *
   * @param bad told of each that cannot be read, which then leaves no trace in the plan
   */
  public SplitPlanner addAll(
      List<InputFile> files, IntPredicate wanted, InParallel.Taker<BadInputException> bad)
      throws IOException {
    List<Integer> large = new ArrayList<>();
    for (int input = 0; input < files.size(); input++) {
      if (wanted.test(input) && staysWhole(files.get(input))) {
        addWhole(input, files.get(input));
      } else if (wanted.test(input)) {
        large.add(input);
      }
    }
    InParallel.read(
        large, input -> opened(input, files.get(input)), (input, own) -> take(own), bad);
    return this;
  }

  private boolean staysWhole(InputFile file) {
    FileEntry entry = file.entry();
    return entry.length() <= wholeBytes
        || entry.blocks().blocks().size() <= 1
        || (file.set() == null && UNSPLITTABLE.matcher(entry.name()).matches());
  }

  private void addWhole(int input, InputFile file) {
    FileEntry entry = file.entry();
    Footprint footprint = entry.blocks().footprint(List.of(new ByteRange(0, entry.length())));
    whole.add(part(input, entry, file.selector(), null, footprint));
  }

  /** A plan of one large file alone. */
  private SplitPlanner opened(int input, InputFile file) throws IOException {
    SplitPlanner own = new SplitPlanner(conf, choice, wholeBytes);
    FileEntry entry = file.entry();
    long limit = Math.max(wholeBytes, entry.blockSize());
    try (ImageFile open = ImageFiles.open(entry.path(), conf)) {
      for (ImageInfo image :
          choice.choose(file.name(), open.images(), file.selector(), own.notes::add)) {
        own.addImage(input, entry, image, open.reader(image).layout(), limit);
      }
      own.notes.addAll(open.warnings());
    } catch (UncheckedIOException corruptLayout) {
      throw corruptLayout.getCause();
    }
    return own;
  }

  private void take(SplitPlanner other) {
    whole.addAll(other.whole);
    cutImages.addAll(other.cutImages);
    notes.addAll(other.notes);
  }

  public InputPlan finish() {
    return finish(WANTED_PACKS);
  }

  /** Takes the number of packs to aim for. */
  public InputPlan finish(int packs) {
    whole.sort(Comparator.comparingInt(Part::input));
    long total =
        whole.stream()
            .mapToLong(part -> part.footprint().bytes() + HostPacker.OPEN_COST_BYTES)
            .sum();

    List<ImageSplit> packed =
        HostPacker.pack(whole, Part::footprint, packBytes(total, packs)).stream()
            .map(ImageSplit::new)
            .toList();
    return new InputPlan(packed, List.copyOf(cutImages), List.copyOf(notes));
  }

  /** The size of a pack, for whole files that cost this much in all. */
  public static long packBytes(long totalBytes, int packs) {
    return Math.max(MIN_PACK_BYTES, Math.min(MAX_PACK_BYTES, totalBytes / packs));
  }

  private void addImage(
      int input, FileEntry entry, ImageInfo image, PixelLayout layout, long maxRegionBytes) {
    String hdu = Integer.toString(image.index());
    List<Region> regions =
        RegionPlanner.plan(image.bounds(), layout, entry.blocks(), maxRegionBytes);
    Footprint footprint = Footprint.sum(regions.stream().map(Region::footprint).toList());
    if (regions.size() == 1 || footprint.bytes() <= wholeBytes) {
      whole.add(part(input, entry, hdu, null, footprint));
      return;
    }
    List<ImageSplit> splits = new ArrayList<>();
    for (Region region : regions) {
      splits.add(
          new ImageSplit(List.of(part(input, entry, hdu, region.rows(), region.footprint()))));
    }
    cutImages.add(new CutImage(input, image, splits));
  }

  private Part part(
      int input, FileEntry entry, String selector, @Nullable Window rows, Footprint footprint) {
    return new Part(input, entry.path().toString(), selector, choice, rows, footprint);
  }
}
