package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.io.FileEntry;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.ops.Gathering;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Makes one image of a chain's images, which lie on different grids. It surveys each input where
 * that lies, lays out the result, and has a {@link GatherPlan} write it.
 *
 * @param <S> what the survey learns of one image
 */
public final class GatherJob<S> implements Job {
  /** The boxes of an input, the sums of a tile, the samples of a median, and waiting rows. */
  private static final long TASK_HEAP_BYTES = 256 << 20;

  /**
   * What is written.
   *
   * @param planes where each plane of the result goes, by its key
   * @param plot the name of a picture of the coverage, if one is wanted
   */
  public record Outputs(
      ImageTarget image, Map<String, ImageTarget> planes, @Nullable String plot) {}

  private record Surveyed<S>(Recipe recipe, ImageInfo image, S survey) implements Serializable {}

  private final Run run;
  private final Chain chain;
  private final @Nullable CompanionName weights;
  private final @Nullable TileSize tile;

  /** By the keys of their planes; the image's own is empty, and comes first. */
  private final Map<String, ImageResults> results = new LinkedHashMap<>();

  private final @Nullable SideFile plot;
  private final List<InputStamp> stamps;
  private final Ledger ledger;
  private final Gathering<S> gathering;
  private final ImagePlan survey;

  /**
   * Reads the headers, and refuses inputs that do not go together and outputs that may not be
   * written.
   *
   * @param weights names each image's weight image; null to use its own plane, if it has one
   * @param alsoRead further files, such as the weight images, on which the result depends
   */
  public GatherJob(
      Run run,
      Chain chain,
      Gathering<S> gathering,
      @Nullable CompanionName weights,
      List<InputFile> alsoRead,
      Outputs outputs,
      @Nullable TileSize tile)
      throws IOException {
    this.run = run;
    this.chain = chain.wholeFiles();
    this.weights = weights;
    this.tile = tile;
    Configuration conf = run.conf();
    List<InputFile> read = Stream.concat(chain.inputs().all().stream(), alsoRead.stream()).toList();
    List<InputFile> first = read.subList(0, 1);
    ImageResults image = outputs.image().results(first, read);
    results.put("", image);
    for (Map.Entry<String, ImageTarget> plane : outputs.planes().entrySet()) {
      ImageResults file = plane.getValue().results(first, read);
      requireFree(file.path(), file.name());
      results.put(plane.getKey(), file);
    }
    List<Path> paths = read.stream().map(file -> file.entry().path()).toList();
    String picture = outputs.plot();
    plot =
        picture == null
            ? null
            : SideFile.checked(conf, picture, List.of(".png"), run.overwrite(), paths);
    if (plot != null) {
      requireFree(plot.path(), plot.name());
    }
    List<InputStamp> own = chain.inputs().stamps(conf);
    stamps = Stream.concat(own.stream(), InputStamp.each(alsoRead, conf).stream()).toList();
    ledger =
        Ledger.ofFile(
            conf, image.path(), run.policy().in(RunPolicy.Mode.PLAIN), run.overwrite(), own);
    this.gathering = gathering.checked(headers());
    int passes = Math.max(1, this.gathering.surveyPasses());
    ImagePlan.Needs needs =
        new ImagePlan.Needs(ImageChoice.SCIENCE, passes, 0, SplitPlanner.WANTED_PACKS);
    survey = new ImagePlan(conf, this.chain, ledger, needs);
  }

  private void requireFree(Path path, String name) throws OutputException {
    if (results.values().stream().anyMatch(other -> other.path().equals(path))) {
      throw new OutputException(name, "another result goes there too", "Give each its own name.");
    }
  }

  /** What the chain makes of each science image. The ledger is told of files that are bad. */
  private List<ImageInfo> headers() throws IOException {
    List<List<InputFile>> bundles = chain.inputs().members();
    SortedMap<Integer, List<ImageInfo>> found = new TreeMap<>();
    InParallel.read(
        InParallel.positions(bundles),
        input -> headers(bundles.get(input)),
        found::put,
        ledger::skip);
    ledger.requireAnyGood();
    return found.values().stream().flatMap(List::stream).toList();
  }

  private List<ImageInfo> headers(List<InputFile> bundle) throws IOException {
    List<List<ImageInfo>> members = new ArrayList<>();
    for (InputFile input : bundle) {
      try (ImageFile file = ImageFiles.open(input.entry().path(), run.conf())) {
        List<ImageInfo> all = Planes.attach(file.images());
        members.add(ImageChoice.SCIENCE.choose(input.name(), all, input.selector(), note -> {}));
      }
    }
    List<ImageInfo> images = new ArrayList<>();
    for (int chip = 0; chip < members.get(0).size(); chip++) {
      int own = chip;
      List<ImageInfo> alike =
          members.stream().map(chips -> chips.get(Math.min(own, chips.size() - 1))).toList();
      if (weights == null || !CompanionFile.isPicked(weights, alike.get(0))) {
        images.add(Objects.requireNonNull(chain.describe(alike).get("")));
      }
    }
    return images;
  }

  @Override
  public Workload workload() {
    Workload once = survey.workload(TASK_HEAP_BYTES);
    return new Workload(once.splits(), once.passes() + 1, once.taskHeapBytes(), 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    List<Surveyed<S>> frames = new ArrayList<>();
    Map<String, FileEntry> files = new HashMap<>();
    chain.inputs().all().forEach(file -> files.put(file.entry().path().toString(), file.entry()));
    SortedMap<Integer, List<List<Surveyed<S>>>> byInput = new TreeMap<>();
    survey.run(
        engine,
        work(gathering, weights),
        (input, images, notes) -> {
          byInput.put(input, images);
          ledger.finish(input, InputResult.joined(List.of(), notes));
        });
    ledger.requireAnyGood();
    byInput.values().forEach(images -> images.forEach(frames::addAll));
    List<ImageInfo> images = frames.stream().map(Surveyed::image).toList();
    Gathering.Layout layout =
        gathering.layOut(images, frames.stream().map(Surveyed::survey).toList());
    Frames sources = new Frames(frames.stream().map(Surveyed::recipe).toList(), weights);
    GatherPlan plan = new GatherPlan(run, layout.image(), sources, images, files, stamps, results);
    List<String> notes =
        plan.write(engine, tile, plot, plot == null ? new byte[0] : layout.coverage().png());
    return outcome(layout, plan, notes);
  }

  /** Gives nothing for an HDU that holds another's weights. */
  private static <S> ImageWork<List<Surveyed<S>>> work(
      Gathering<S> gathering, @Nullable CompanionName weights) {
    return image -> {
      if (weights != null && CompanionFile.isPicked(weights, image.info())) {
        return List.of();
      }
      ImageSource source = image.recipe().open(image.files());
      image
          .files()
          .note(
              gathering.warnings(
                  Frames.weighted(source, image.recipe().origin(), weights, image.files())));
      Survey passes = Frames.survey(image, weights);
      return List.of(new Surveyed<>(image.recipe(), image.info(), gathering.survey(passes)));
    };
  }

  private Outcome outcome(Gathering.Layout layout, GatherPlan plan, List<String> notes) {
    ImageInfo info = layout.image().info();
    String names =
        results.values().stream().map(ImageResults::name).collect(Collectors.joining(" and "));
    String summary =
        String.format(
            Locale.ROOT,
            "Wrote %s, %d x %d pixels, from %s",
            names,
            info.width(),
            info.height(),
            Listing.counted(layout.inputs(), "image"));
    if (plan.resumed() > 0) {
      summary += "; " + Listing.counted(plan.resumed(), "region") + " had been done earlier";
    }
    List<String> warnings =
        Stream.of(survey.notes(), layout.warnings(), notes).flatMap(List::stream).toList();
    Map<String, Object> figures =
        Map.of(
            "images",
            1,
            "frames",
            layout.inputs(),
            "width",
            info.width(),
            "height",
            info.height(),
            "resumedRegions",
            plan.resumed());
    return Outcomes.of(ledger, new Outcome(summary, warnings, List.of(), figures));
  }
}
