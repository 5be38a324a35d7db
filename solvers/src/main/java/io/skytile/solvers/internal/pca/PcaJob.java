package io.skytile.solvers.internal.pca;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.TextFiles;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.ImageWrites;
import io.skytile.formats.internal.write.RegionSink;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Scenes;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.linalg.Algebra;
import io.skytile.solvers.internal.linalg.AlgebraMeter;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.SideFile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Fits or reads a model, and projects the scenes with it. Only moments reach the driver. */
public final class PcaJob implements Job {
  /** The largest tile as stored, as components and as spectra. */
  private static final long TILE_HEAP_BYTES = 160 << 20;

  /** The driver merges the tasks' moments in groups of this size, in order. */
  private static final long WAVE_BYTES = 64 << 20;

  private final Configuration conf;
  private final PcaSettings settings;
  private final Scenes scenes;
  private final @Nullable PcaModel given;
  private final int[] bands;
  private final @Nullable ImageResults results;
  private final @Nullable SideFile modelFile;
  private final @Nullable SideFile plotFile;

  /** Skips bad inputs. */
  public PcaJob(Configuration conf, List<InputFile> inputs, PcaSettings settings)
      throws IOException {
    this(conf, inputs, settings, false);
  }

  /** A strict job ends at the first bad input. */
  public PcaJob(Configuration conf, List<InputFile> inputs, PcaSettings settings, boolean strict)
      throws IOException {
    this.conf = conf;
    this.settings = settings;
    PcaSettings.Outputs outputs = settings.outputs();
    ImageTarget target = outputs.images();
    List<Path> read = new ArrayList<>(inputs.stream().map(input -> input.entry().path()).toList());
    results = target == null ? null : target.results(inputs, inputs);
    scenes = new Scenes(conf, inputs, strict);
    if (settings.apply() == null) {
      given = null;
      bands = BandChoice.choose(scenes, settings.fit());
      requireComponents(bands.length);
    } else {
      Path path = Locations.resolve(settings.apply(), conf);
      read.add(path);
      given = readModel(path);
      bands = given.bands().used();
    }
    modelFile = sideFile(outputs.model(), ".json", read);
    plotFile = sideFile(outputs.plot(), ".png", read);
    if (results != null) {
      // The number of components is not known yet, but whether floats can be written is.
      results.check(scenes.firstInput(), ImageSpec.floatsLike(scenes.first()));
    }
  }

  @Override
  public Workload workload() {
    int passes = (given == null ? 1 : 0) + (results != null || plotFile != null ? 1 : 0);
    return new Workload(
        scenes.splits().stream().map(ImageSplit::footprint).toList(),
        passes,
        TILE_HEAP_BYTES + 4 * momentBytes(),
        (48 << 20) + 2 * momentBytes());
  }

  @Override
  public void warmUp() {
    Algebra.get();
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    AlgebraMeter meter = new AlgebraMeter(engine);
    PcaModel model = given;
    if (model == null) {
      model = Fitting.fit(scenes, bands, settings.fit(), used -> survey(spark, used));
      requireComponents(model.bands().used().length);
      model = trimmed(model);
    }
    try (ImageWrites writes = results == null ? null : results.begin()) {
      List<Done> done = project(spark, model, writes == null ? null : writes.sink());
      List<Written> runs =
          new ArrayList<>(done.stream().map(Done::run).filter(Objects::nonNull).toList());
      for (Written run : runs) {
        if (run.skipped() != null) {
          scenes.skip(Map.of(run.result(), run.skipped()));
        }
      }
      scenes.skipped().forEach((input, cause) -> runs.add(Written.skipped(input, cause)));
      try (StagedOutput stagedModel =
              modelFile == null ? null : modelFile.stage(ModelFile.write(model));
          StagedOutput stagedPlot = plotFile == null ? null : plotFile.stage(plot(model, done))) {
        if (writes != null) {
          writes.commit(runs);
        }
        for (StagedOutput staged : new StagedOutput[] {stagedModel, stagedPlot}) {
          if (staged != null) {
            staged.commit();
          }
        }
      }
    }
    return outcome(model, meter);
  }

  private Survey survey(JavaSparkContext spark, int[] used) {
    boolean noise = settings.fit().method() == Method.MNF;
    List<ImageSplit> splits = scenes.splits();
    JavaRDD<Survey> surveys =
        new SplitTasks(spark, conf, splits).mapSplits(new SurveyTask(used, noise, settings.tile()));
    Survey total = Survey.empty(used.length, noise);
    int wave = (int) Math.max(1, WAVE_BYTES / momentBytes());
    for (int first = 0; first < splits.size(); first += wave) {
      int[] indices = IntStream.range(first, Math.min(splits.size(), first + wave)).toArray();
      Arrays.stream(surveys.collectPartitions(indices))
          .flatMap(List::stream)
          .forEachOrdered(total::add);
    }
    return total;
  }

  private List<Done> project(JavaSparkContext spark, PcaModel model, @Nullable RegionSink sink) {
    int shown = plotFile == null ? -1 : scenes.firstInput();
    List<ImageSplit> splits =
        scenes.splits().stream()
            .filter(
                split ->
                    sink != null || split.parts().stream().anyMatch(part -> part.input() == shown))
            .toList();
    if (splits.isEmpty()) {
      return List.of();
    }
    // Spark broadcasts a stage's function, and with it the components, once to each executor.
    Projection projection = new Projection(model, settings.inverse());
    return new SplitTasks(spark, conf, splits)
        .collect(new ProjectionTask(projection, sink, shown, settings.tile()));
  }

  private byte[] plot(PcaModel model, List<Done> done) throws IOException {
    List<Thumbnail> parts = done.stream().map(Done::thumbnail).filter(Objects::nonNull).toList();
    boolean whole = done.stream().noneMatch(part -> part.shown() && part.thumbnail() == null);
    var metadata = scenes.first().metadata();
    boolean onSky = !metadata.cards().isEmpty() && metadata.georeference().transform() == null;
    return Thumbnail.plot(model.axes(), whole ? parts : List.of(), onSky);
  }

  private PcaModel readModel(Path path) throws IOException {
    String name = ByteSources.displayName(path);
    PcaModel stored = ModelFile.read(name, TextFiles.read(path, conf));
    Axes axes = stored.axes();
    int wanted = count(axes);
    if (wanted > axes.kept()) {
      throw new BadInputException(
          name,
          "it holds %d components, and %s needs %d"
              .formatted(
                  axes.kept(), settings.variance() == null ? "--components" : "--variance", wanted),
          "Ask for fewer, or fit a model with more.");
    }
    Projection projection = new Projection(stored, settings.inverse());
    for (ImageInfo image : scenes.all()) {
      if (!projection.holdsScores(image)
          || (image.bands() != axes.kept() && !projection.isNamed(image))) {
        BandChoice.requireSame(image, stored.bands(), "the model " + name);
      }
    }
    return trimmed(stored);
  }

  private PcaModel trimmed(PcaModel model) {
    return model.keeping(count(model.axes()), settings.whiten() || model.whitened());
  }

  private int count(Axes axes) {
    Integer components = settings.components();
    Double variance = settings.variance();
    return components != null
        ? components
        : variance != null ? axes.countFor(variance) : axes.kept();
  }

  private void requireComponents(int bandsInUse) throws BadInputException {
    Integer components = settings.components();
    if (components != null && components > bandsInUse) {
      throw new BadInputException(
          scenes.name(),
          "it has %d bands in use, and --components asks for %d".formatted(bandsInUse, components),
          "Ask for at most " + bandsInUse + ".");
    }
  }

  private @Nullable SideFile sideFile(@Nullable String name, String extension, List<Path> read)
      throws IOException {
    return name == null
        ? null
        : SideFile.checked(conf, name, List.of(extension), settings.outputs().overwrite(), read);
  }

  private long momentBytes() {
    return (settings.fit().method() == Method.MNF ? 2L : 1L)
        * Double.BYTES
        * bands.length
        * bands.length;
  }

  private Outcome outcome(PcaModel model, AlgebraMeter meter) {
    List<String> lines = VarianceTable.lines(model);
    if (results != null) {
      int count = scenes.all().size();
      String images = count == 1 ? "1 image to " : count + " images to ";
      lines.add("Wrote " + (results.target().isFolder() ? images : "") + results.name());
    }
    for (SideFile file : new SideFile[] {modelFile, plotFile}) {
      if (file != null) {
        lines.add("Wrote " + file.name());
      }
    }
    scenes.notes().addAll(meter.warnings());
    int[] used = model.bands().used();
    Axes axes = model.axes();
    return new Outcome(
        String.join(System.lineSeparator(), lines),
        List.copyOf(scenes.notes()),
        scenes.skipped().values().stream().map(Outcome.Skipped::of).toList(),
        Map.of(
            AlgebraMeter.KEY,
            meter.figure(),
            "pixels",
            model.pixels(),
            "components",
            axes.kept(),
            "explainedVariance",
            axes.share(0, axes.kept()),
            "droppedBands",
            IntStream.range(0, model.bands().count())
                .filter(band -> Arrays.binarySearch(used, band) < 0)
                .mapToObj(band -> band + 1)
                .toList()));
  }

  private record SurveyTask(int[] bands, boolean noise, @Nullable TileSize tile)
      implements SplitTasks.SplitFunction<Survey> {
    @Override
    public Survey apply(Iterator<PartReader> parts) throws IOException {
      Surveyor surveyor = new Surveyor(bands, noise, AlgebraMeter.noteTask());
      while (parts.hasNext()) {
        PartReader part = parts.next();
        try {
          surveyor.add(part.part().input(), part.open(part.images().get(0)), tile);
        } catch (BadInputException bad) {
          surveyor.fail(part.part().input(), bad);
        }
      }
      return surveyor.finish();
    }
  }

  /** A part's result. One that is {@code shown} but has no thumbnail could not be read. */
  private record Done(@Nullable Written run, boolean shown, @Nullable Thumbnail thumbnail)
      implements Serializable {}

  private record ProjectionTask(
      Projection projection, @Nullable RegionSink sink, int shownInput, @Nullable TileSize tile)
      implements SplitTasks.PartFunction<Done> {
    @Override
    public Done apply(PartReader part) throws IOException {
      int input = part.part().input();
      boolean shown = input == shownInput;
      try {
        ImageInfo image = part.images().get(0);
        OpenRegion region = part.open(image);
        Projector projector = new Projector(projection, region, AlgebraMeter.noteTask());
        Thumbnail thumbnail = shown ? new Thumbnail(image, region.rows()) : null;
        Projector.Sink scores = thumbnail == null ? ignored -> {} : thumbnail::add;
        if (sink == null) {
          projector.run(tile, scores, ignored -> {});
          return new Done(null, shown, thumbnail);
        }
        Written run =
            sink.write(
                part.configuration(),
                input,
                projection.result(image),
                region.rows(),
                out -> projector.run(tile, scores, out::write));
        return new Done(run, shown, run.skipped() == null ? thumbnail : null);
      } catch (BadInputException bad) {
        return new Done(Written.skipped(input, bad), shown, null);
      }
    }
  }
}
