package io.skytile.solvers.internal.pca;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.io.TextFiles;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.linalg.AlgebraMeter;
import io.skytile.solvers.internal.pca.FitSettings.Method;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.Headers;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.SideFile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Fits or reads a model, and projects the scenes with it. Only moments reach the driver. */
public final class PcaJob implements Job {
  /** The largest tile as stored, as components and as spectra. */
  private static final long TILE_HEAP_BYTES = 160 << 20;

  /** The driver merges the tasks' moments in groups of this size, in order. */
  private static final long WAVE_BYTES = 64 << 20;

  private final Configuration conf;
  private final PcaSettings settings;
  private final Ledger ledger;
  private final Headers scenes;
  private final ImagePlan plan;
  private final @Nullable PcaModel given;
  private final int[] bands;
  private final @Nullable ImageSink images;
  private final @Nullable SideFile modelFile;
  private final @Nullable SideFile plotFile;

  /** The policy keeps no journal, since every result depends on all inputs. */
  public PcaJob(Configuration conf, List<InputFile> inputs, PcaSettings settings, RunPolicy policy)
      throws IOException {
    this.conf = conf;
    this.settings = settings;
    PcaSettings.Outputs outputs = settings.outputs();
    ImageTarget target = outputs.images();
    Chain chain = Chain.of(inputs);
    Path apply = settings.apply() == null ? null : Locations.resolve(settings.apply(), conf);
    List<Path> read = chain.inputs().pathsAnd(Stream.ofNullable(apply).toList());
    images = target == null ? null : new ImageSink(chain, target.with(policy), null);
    modelFile = sideFile(outputs.model(), ".json", read);
    plotFile = sideFile(outputs.plot(), ".png", read);
    if (images != null) {
      ledger = images.ledger();
    } else {
      Path output = Objects.requireNonNull(modelFile != null ? modelFile : plotFile).path();
      ledger =
          Ledger.ofFile(conf, output, policy, outputs.overwrite(), chain.inputs().stamps(conf));
    }
    scenes = new Headers(conf, inputs, ledger);
    plan = new ImagePlan(conf, chain, ledger, ImagePlan.Needs.ONE_PASS);
    scenes.dropSkipped();
    if (apply == null) {
      given = null;
      bands = BandChoice.choose(scenes, settings.fit());
      requireComponents(bands.length);
    } else {
      given = readModel(apply);
      bands = given.bands().used();
    }
    if (images != null) {
      // The number of components is not known yet, but whether floats can be written is.
      images.results().check(scenes.firstInput(), ImageSpec.floatsLike(scenes.first()));
    }
  }

  @Override
  public Workload workload() {
    int passes = (given == null ? 1 : 0) + (images != null || plotFile != null ? 1 : 0);
    return new Workload(
        plan.footprints(),
        passes,
        TILE_HEAP_BYTES + 4 * momentBytes(),
        (48 << 20) + 2 * momentBytes());
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    AlgebraMeter meter = new AlgebraMeter(engine);
    PcaModel model = given;
    if (model == null) {
      model = Fitting.fit(scenes, bands, settings.fit(), used -> survey(engine, used));
      requireComponents(model.bands().used().length);
      model = trimmed(model);
    }
    try (LedgerRun run = ledger.begin()) {
      List<Thumbnail> shown =
          project(engine, run, new Projection(model, settings.inverse(), settings.tile()));
      scenes.dropSkipped();
      if (modelFile != null) {
        modelFile.stage(run, ModelFile.write(model));
      }
      if (plotFile != null) {
        plotFile.stage(run, plot(model, shown));
      }
      if (images != null) {
        images.commit(run);
      } else {
        run.commit("");
      }
    }
    return outcome(model, meter);
  }

  private Survey survey(TaskEngine engine, int[] used) throws IOException {
    boolean noise = settings.fit().method() == Method.MNF;
    TileSize tile = settings.tile();
    Survey total = Survey.empty(used.length, noise);
    plan.sum(
        engine,
        () -> new Surveyor(used, noise, tile, AlgebraMeter.noteTask()),
        (int) Math.max(1, WAVE_BYTES / momentBytes()),
        total::add);
    return total;
  }

  /** Writes the images, if any. For a plot, returns the thumbnails of the first scene. */
  private List<Thumbnail> project(TaskEngine engine, LedgerRun run, Projection projection)
      throws IOException {
    int shown = plotFile == null ? -1 : scenes.firstInput();
    if (images != null) {
      return images.write(plan.then(projection), engine, run, shown, Thumbnail::see);
    }
    List<Thumbnail> parts = new ArrayList<>();
    if (plotFile != null) {
      plan.<List<Thumbnail>>run(
          engine,
          scene -> scene.input() == shown ? scene.then(projection).map(Thumbnail::of) : List.of(),
          (input, results, notes) -> results.forEach(parts::addAll));
    }
    return parts;
  }

  private byte[] plot(PcaModel model, List<Thumbnail> parts) throws IOException {
    var metadata = scenes.first().metadata();
    boolean onSky = !metadata.cards().isEmpty() && metadata.georeference().transform() == null;
    return Thumbnail.plot(model.axes(), parts, onSky);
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
    Projection projection = new Projection(stored, settings.inverse(), null);
    for (ImageInfo image : scenes.all()) {
      projection.requireFits(image, "the model " + name);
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
    if (images != null) {
      lines.add(images.outcome().summary());
    }
    for (SideFile file : new SideFile[] {modelFile, plotFile}) {
      if (file != null) {
        lines.add("Wrote " + file.name());
      }
    }
    scenes.notes().addAll(ledger.notes());
    scenes.notes().addAll(meter.warnings());
    int[] used = model.bands().used();
    Axes axes = model.axes();
    return new Outcome(
        String.join(System.lineSeparator(), lines),
        List.copyOf(scenes.notes()),
        ledger.faults().stream().map(Outcome.Skipped::of).toList(),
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
}
