package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.BadInputs;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.FirstHeaders;
import io.skytile.solvers.internal.run.FrameQuality;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Extracts the sources of many images into one catalogue. */
public class CatalogueSink extends TableSink {
  /** A pixel, and as much again for detected pixels and a decompressed file. */
  private static final int HEAP_BYTES_PER_PIXEL = 12;

  private final Configuration conf;
  private final Chain images;
  private final List<InputFile> inputs;
  private final ExtractSettings settings;
  private final @Nullable TileSize tile;
  private final @Nullable String mapUnit;
  private final CheckImageFiles checkImages;
  private List<String> checkWarnings = List.of();

  public CatalogueSink(
      Configuration conf,
      Chain images,
      ExtractSettings settings,
      @Nullable TileSize tile,
      Target target,
      RunPolicy policy)
      throws IOException {
    super(
        conf,
        target,
        policy,
        onMap(stamps(conf, images.inputs(), settings.maps()), mapUnit(conf, images, settings)),
        images.inputs().pathsAnd(companions(images.inputs(), settings.maps())));
    this.conf = conf;
    this.images = images;
    this.inputs = images.inputs().firsts();
    this.settings = settings;
    this.tile = tile;
    this.mapUnit = mapUnit(conf, images, settings).orElse(null);
    this.checkImages = new CheckImageFiles(conf, settings, inputs, ledger(), continues());
  }

  private static Optional<String> mapUnit(
      Configuration conf, Chain images, ExtractSettings settings) throws IOException {
    return settings.columns(0).stream().anyMatch(CatalogueSink::isWorldPosition)
        ? FirstHeaders.mapUnit(conf, images.inputs().firsts())
        : Optional.empty();
  }

  private static boolean isWorldPosition(Column column) {
    return column.name().matches("[XY](WIN|PEAK|PSF)?_WORLD");
  }

  /** A catalogue of scenes has further columns, so rows without them cannot be taken over. */
  private static List<InputStamp> onMap(List<InputStamp> stamps, Optional<String> unit) {
    return stamps.stream().map(stamp -> stamp.with(unit.isPresent() ? "on a map" : "")).toList();
  }

  /** Whether check images that skytile wrote earlier may be replaced. */
  protected boolean continues() {
    return ledger().continues();
  }

  private static List<Path> companions(Bundles inputs, MapSettings maps) {
    return inputs.firsts().stream()
        .flatMap(input -> maps.filesOf(input.name()).stream())
        .distinct()
        .map(CompanionName::path)
        .toList();
  }

  /** A frame is done again if one of its companions changes, comes or goes. */
  private static List<InputStamp> stamps(Configuration conf, Bundles bundles, MapSettings maps)
      throws IOException {
    List<InputStamp> own = bundles.stamps(conf);
    if (maps.names().isEmpty() && maps.psf() == null && maps.detection() == null) {
      return own;
    }
    List<InputFile> inputs = bundles.firsts();
    FileTree tree = new FileTree(conf);
    return InParallel.map(
        InParallel.positions(inputs),
        input -> {
          InputStamp stamp = own.get(input);
          for (String file : maps.filesOf(inputs.get(input).name())) {
            stamp =
                stamp.with(tree.find(CompanionName.path(file)).map(InputStamp::text).orElse(""));
          }
          return stamp;
        });
  }

  /** Plans the inputs that are not finished. Fails if it is clear already that none is good. */
  public final Job job() throws IOException {
    Job job = job(SplitPlanner.WANTED_PACKS);
    ledger().requireAnyGood();
    return job;
  }

  /** Takes the number of tasks that the small files should make, if their size allows. */
  public final Job job(int packs) throws IOException {
    // Sky, labels and seams in each round, then photometry.
    int passes = 3 * (1 + settings.refinements()) + (settings.maps().detection() == null ? 1 : 2);
    ImageChoice choice = images.operations().isEmpty() ? ImageChoice.FRAMES : ImageChoice.FIRST;
    ImagePlan.Needs needs =
        new ImagePlan.Needs(choice, passes, settings.detection().kernel().haloRows(), packs);
    ImagePlan plan = new ImagePlan(conf, images, ledger(), needs);
    long largest = plan.workload(0).splits().stream().mapToLong(Footprint::bytes).max().orElse(0);
    return new ImageJob(plan, this, heapBytes(settings, tile, largest));
  }

  /** The heap of one task. */
  public static long heapBytes(
      ExtractSettings settings, @Nullable TileSize tile, long largestSplitBytes) {
    long tilePixels = tile == null ? 0 : (long) tile.width() * tile.height();
    long pixels = Math.max(RegionWork.ONE_PASS_PIXELS, Math.min(tilePixels, largestSplitBytes));
    int noiseBytes = settings.maps().weights() == null ? 0 : 2 * Float.BYTES;
    int images = settings.maps().detection() == null ? 1 : 2;
    return images * (HEAP_BYTES_PER_PIXEL + noiseBytes) * pixels;
  }

  @Override
  protected final List<Column> columns() {
    String unit = mapUnit;
    return settings.columns(fileNameSize(inputs)).stream()
        .map(
            own ->
                unit != null && isWorldPosition(own)
                    ? new Column(
                        own.name(),
                        own.kind(),
                        own.size(),
                        unit,
                        own.shape(),
                        "Position on the map")
                    : own)
        .toList();
  }

  @Override
  protected final ImageWork<InputResult> work(TableParts table) {
    return new ExtractWork(settings, tile, table, staged().extras().toString());
  }

  @Override
  public void commit(LedgerRun run) throws IOException {
    if (frames().isEmpty()) {
      throw ledger().faults().isEmpty()
          ? new BadInputException(
              inputs.get(0).name(),
              "its images are all named as masks, weights or errors",
              "Pick one as FILE[NAME] to extract it all the same.")
          : BadInputs.together(ledger().faults());
    }
    checkWarnings = checkImages.publish(staged().extras().toString());
    super.commit(run);
  }

  /** The images that the catalogue holds. */
  protected final List<Outcome.Frame> frames() {
    return frames(ledger(), inputs);
  }

  @Override
  public final Outcome outcome() {
    Map<String, List<String>> withoutWcs = new TreeMap<>();
    for (int input = 0; input < inputs.size(); input++) {
      for (String why : ledger().result(input).orElse(InputResult.NOTHING).details()) {
        if (!FrameQuality.isDetail(why)) {
          withoutWcs.computeIfAbsent(why, first -> new ArrayList<>()).add(inputs.get(input).name());
        }
      }
    }
    List<String> warnings = new ArrayList<>(notes());
    warnings.addAll(ledger().notes());
    withoutWcs.forEach((why, files) -> warnings.add(noWcsWarning(why, files)));
    warnings.addAll(checkWarnings);
    List<Outcome.Frame> frames = frames();
    long sources = frames.stream().mapToLong(Outcome.Frame::sources).sum();
    String summary =
        "Wrote "
            + Listing.counted(sources, "source")
            + " from "
            + Listing.counted(frames.size(), "image")
            + " to "
            + ledger().outputName();
    return new Outcome(
        summary, warnings, List.of(), Map.of("images", frames.size(), "sources", sources), frames);
  }

  static String noWcsWarning(String why, List<String> files) {
    String more = files.size() == 1 ? "" : " and " + (files.size() - 1) + " more";
    return "ALPHA_J2000 and DELTA_J2000 are empty for "
        + Collections.min(files)
        + more
        + ": "
        + why
        + ".";
  }
}
