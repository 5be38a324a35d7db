package io.skytile.solvers.internal.run;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileVersions;
import io.skytile.formats.internal.plan.GridCheck;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.Spreader;
import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.TaskScope;
import io.skytile.solvers.internal.ops.Operation;
import io.skytile.solvers.internal.ops.SampleChecks;
import io.skytile.solvers.internal.ops.Survey;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.Region;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * An image, or a bundle of them, that is worked on in passes over its regions. Work is written once
 * against this class. A small image is one region, and its passes run in the task that holds it. A
 * large one is steered from the driver, and each pass has a task for each region.
 */
public final class Regions implements Survey {
  /** One region's part of a pass. It, its input and its result may travel between processes. */
  public interface Step<I, R> extends Serializable {
    R apply(RegionInTask region, I input) throws IOException;
  }

  /** A step that needs no input of its own. */
  public interface PlainStep<R> extends Serializable {
    R apply(RegionInTask region) throws IOException;
  }

  private record Share<I>(Window rows, I input) implements Serializable {}

  private record Done<R>(R result, List<String> notes, FileVersions versions)
      implements Serializable {}

  private final int input;
  private final List<Recipe> recipes;
  private final List<ImageSource> sources;
  private final OpenFiles files;
  private final List<Region> regions;
  private final List<String> findings;
  private final @Nullable TaskEngine engine;
  private final @Nullable RegionInTask whole;

  private Regions(
      int input,
      List<Recipe> recipes,
      OpenFiles files,
      List<Region> regions,
      List<String> findings,
      @Nullable TaskEngine engine,
      @Nullable TaskScope scope)
      throws IOException {
    this.input = input;
    this.recipes = recipes;
    this.sources = Recipe.open(recipes, files);
    this.files = files;
    this.regions = fitted(regions, info().bounds());
    this.findings = findings;
    this.engine = engine;
    this.whole =
        scope == null ? null : new RegionInTask(recipes, sources, info().bounds(), files, scope);
  }

  /** Images that the calling task works on alone. */
  public static Regions whole(int input, List<Recipe> recipes, OpenFiles files, TaskScope scope)
      throws IOException {
    return new Regions(input, recipes, files, List.of(), List.of(), null, scope);
  }

  /** Images that the calling driver has cut into regions, from top to bottom. */
  public static Regions cut(
      int input, List<Recipe> recipes, OpenFiles files, List<Region> regions, TaskEngine engine)
      throws IOException {
    return new Regions(input, recipes, files, regions, List.of(), engine, null);
  }

  /** An operation may change the grid, so regions keep their share of the height. */
  private static List<Region> fitted(List<Region> regions, Window image) {
    if (regions.isEmpty()) {
      return List.of(new Region(image, Footprint.EMPTY));
    }
    long height = regions.get(regions.size() - 1).rows().bottom();
    List<Region> fitted = new ArrayList<>();
    for (Region region : regions) {
      int top = (int) ((region.rows().y() * (long) image.height() + height - 1) / height);
      int bottom = (int) ((region.rows().bottom() * (long) image.height() + height - 1) / height);
      if (bottom > top) {
        fitted.add(new Region(Window.between(0, top, image.width(), bottom), region.footprint()));
      }
    }
    return fitted;
  }

  /** The result of an operation on these images. Its survey runs now; no other pixel is read. */
  public Regions then(Operation operation) throws IOException {
    operation.describe(images());
    if (!GridCheck.isOff(configuration())) {
      files.note(operation.mismatches(images()));
    }
    Operation surveyed = operation.survey(this);
    files.note(surveyed.warnings(sources));
    return new Regions(
        input,
        List.of(new Recipe.Computed(surveyed, recipes)),
        files,
        regions,
        Stream.concat(findings.stream(), surveyed.findings().stream()).toList(),
        engine,
        whole == null ? null : whole.scope());
  }

  /** For work that measures the sky in float32: warns of samples that would mislead it. */
  public void checkSky() throws IOException {
    files.note(SampleChecks.ofSky(sources.get(0)));
  }

  /** The position of the input among the run's. */
  public int input() {
    return input;
  }

  public ImageInfo info() {
    return sources.get(0).info();
  }

  /** The description of one of the image's {@link ImageSource#planes}. */
  public ImageInfo plane(String name) {
    return Objects.requireNonNull(sources.get(0).planes().get(name), name).info();
  }

  @Override
  public List<ImageInfo> images() {
    return Operation.infos(sources);
  }

  /** How another task can get the image, without any survey. */
  public Recipe recipe() {
    return recipes.get(0);
  }

  /** What the surveys of its operations found. */
  public List<String> findings() {
    return findings;
  }

  /** The stored images that this one is made of, the one that it is named after first. */
  public List<Recipe.Stored> origins() {
    return recipes.stream().flatMap(Recipe::origins).toList();
  }

  /** The files that the caller has open for this image. */
  public OpenFiles files() {
    return files;
  }

  public Configuration configuration() {
    return files.configuration();
  }

  public List<Window> rows() {
    return regions.stream().map(Region::rows).toList();
  }

  /** Runs a pass with one input for each region, and returns one result for each. */
  public <I, R> List<R> map(List<I> inputs, Step<I, R> step) throws IOException {
    if (whole != null) {
      return List.of(step.apply(whole, inputs.get(0)));
    }
    List<Placed<Share<I>>> tasks = new ArrayList<>();
    for (Region region : regions) {
      tasks.add(
          new Placed<>(new Share<>(region.rows(), inputs.get(tasks.size())), region.footprint()));
    }
    List<Recipe> shipped = recipes;
    FileVersions seen = new FileVersions();
    seen.addAll(files.versions());
    List<Done<R>> done =
        Objects.requireNonNull(engine)
            .collect(tasks, (share, scope) -> work(shipped, seen, share, step, scope));
    for (Done<R> region : done) {
      files.note(region.notes());
      files.versions().addAll(region.versions());
    }
    return done.stream().map(Done::result).toList();
  }

  /** Shares other work among the regions' tasks, in proportion to their rows. */
  public Spreader spreader() {
    long height = info().height();
    return new Spreader() {
      @Override
      public <R> List<R> spread(int items, Spreader.Share<R> share) throws IOException {
        return map(shareOf(items, share, height)).stream().flatMap(List::stream).toList();
      }
    };
  }

  private static <R> PlainStep<List<R>> shareOf(int items, Spreader.Share<R> share, long height) {
    return region -> {
      int first = (int) ((long) region.rows().y() * items / height);
      int end = (int) ((long) region.rows().bottom() * items / height);
      return first == end
          ? List.of()
          : List.of(share.apply(region.scope().configuration(), first, end));
    };
  }

  /** Runs a pass, and returns one result for each region. */
  public <R> List<R> map(PlainStep<R> step) throws IOException {
    return map(rows(), (region, unused) -> step.apply(region));
  }

  /** Writes the image alone, to a file within a staging folder that its run does not count. */
  public void save(Path file, Path scratch, @Nullable TileSize tile) throws IOException {
    ImageSpec spec = ImageWriter.spec(info(), Compression.DEFAULT, "", regions.size());
    ImageOutput output = ImageOutput.create(ByteSources.displayName(file), file, scratch, spec);
    ImageWriter.write(this, List.of(""), List.of(output), tile, null);
  }

  @Override
  public <R> List<R> pass(Pass<R> pass) throws IOException {
    return map(region -> pass.reduce(region.sources(), region.rows()));
  }

  private static <I, R> Done<R> work(
      List<Recipe> recipes, FileVersions seen, Share<I> share, Step<I, R> step, TaskScope scope)
      throws IOException {
    OpenFiles files = new OpenFiles(scope.configuration());
    R result;
    try (files) {
      files.versions().addAll(seen);
      List<ImageSource> sources = Recipe.open(recipes, files);
      result =
          step.apply(new RegionInTask(recipes, sources, share.rows(), files, scope), share.input());
    }
    return new Done<>(result, files.notes(), files.versions());
  }
}
