package io.skytile.solvers.internal.scdl;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageWrites;
import io.skytile.formats.internal.write.RegionSink;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Scenes;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcomes;
import io.skytile.solvers.internal.scdl.samples.ListedImage;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Sharpens images or cubes through overlapping tiles, and scores one against its truth. */
public final class ApplyJob implements Job {
  private static final long TASK_HEAP_BYTES = 160 << 20;

  /** The most values of the result in a tile; scoring holds five such rasters. */
  private static final int TILE_VALUES = 1 << 21;

  /** Coding a pixel costs far more than reading it, so a block's rows make several tasks. */
  private static final int TASK_PIXELS = 1 << 17;

  /** Rows for each row of halo, whose windows are coded twice. */
  private static final int ROWS_PER_HALO_ROW = 32;

  private final Configuration conf;
  private final ApplySettings settings;
  private final Model model;
  private final Predictor predictor;
  private final Scenes scenes;
  private final ImageResults results;
  private final @Nullable ListedImage truth;
  private final List<ImageSplit> splits = new ArrayList<>();

  public ApplyJob(Configuration conf, List<InputFile> inputs, ApplySettings settings)
      throws IOException {
    this.conf = conf;
    this.settings = settings;
    InputFile modelFile = InputLister.list(List.of(settings.model()), conf).get(0);
    try (ByteSource source = ByteSources.open(modelFile.entry().path(), conf)) {
      model = ModelFile.read(source);
    }
    List<InputFile> read = new ArrayList<>(inputs);
    read.add(modelFile);
    InputFile truthFile = settings.truth();
    if (truthFile != null) {
      read.add(truthFile);
    }
    results = settings.target().results(inputs, read);
    scenes = new Scenes(conf, inputs, settings.target().bulk().strict());
    for (ImageInfo image : scenes.all()) {
      model.requireFits(image, modelFile.name());
    }
    predictor = Predictor.of(model);
    Sharpening first = Sharpening.of(model, predictor, scenes.first());
    results.check(scenes.firstInput(), first.result(scenes.first()));
    inputs.forEach(input -> input.haloNote(first.halo()).ifPresent(scenes.notes()::add));
    truth = truthFile == null ? null : ListedImage.of(truthFile, conf);
    if (truth != null) {
      requireMatch(truth.info(), first.result(scenes.first()), first.halo() > 0);
    }
    for (ImageSplit split : scenes.splits()) {
      split.parts().forEach(part -> cut(part, first.halo()));
    }
  }

  @Override
  public Workload workload() {
    return new Workload(splits.stream().map(ImageSplit::footprint).toList(), 1, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    List<Written> runs = new ArrayList<>();
    scenes.skipped().forEach((input, cause) -> runs.add(Written.skipped(input, cause)));
    Score score = Score.NONE;
    try (ImageWrites writes = results.begin()) {
      Task task = new Task(model, predictor, writes.sink(), truth, settings.tile());
      for (Done done : new SplitTasks(spark, conf, splits).collect(task)) {
        runs.add(done.run());
        score = score.plus(done.score());
      }
      writes.commit(runs);
    }
    if (truth != null && score.values() == 0) {
      scenes
          .notes()
          .add("There is no PSNR, as the result and " + truth.info().file() + " share no value.");
    }
    Outcome written = outcome();
    return score.values() == 0 ? written : scored(written, score);
  }

  private Outcome scored(Outcome written, Score score) {
    Map<String, Object> figures = new LinkedHashMap<>(written.figures());
    double ours = score.psnr(score.predicted(), settings.peak());
    double cubic = score.psnr(score.cubic(), settings.peak());
    figures.put("psnr", ours);
    figures.put("psnrCubic", cubic);
    String line =
        String.format(Locale.ROOT, "PSNR %.2f dB; cubic interpolation %.2f dB", ours, cubic);
    if (model.affine() != null) {
      double affine = score.psnr(score.affineAlone(), settings.peak());
      figures.put("psnrAffine", affine);
      line += String.format(Locale.ROOT, "; affine map alone %.2f dB", affine);
    }
    return new Outcome(
        line + System.lineSeparator() + written.summary(),
        written.warnings(),
        written.skipped(),
        figures);
  }

  /** The truth of a doubled image may have a last row and column more. */
  private static void requireMatch(ImageInfo truth, ImageSpec result, boolean doubled)
      throws BadInputException {
    int spare = doubled ? 1 : 0;
    if (truth.bands() != result.bands()
        || truth.width() < result.width()
        || truth.width() > result.width() + spare
        || truth.height() < result.height()
        || truth.height() > result.height() + spare) {
      throw new BadInputException(
          truth.file(),
          "it is %d x %d x %d, and the result is %d x %d x %d"
              .formatted(
                  truth.width(),
                  truth.height(),
                  truth.bands(),
                  result.width(),
                  result.height(),
                  result.bands()),
          "Give the input's high-resolution version as --truth.");
    }
  }

  private void cut(Part part, int halo) {
    Window rows =
        part.rows() != null
            ? part.rows()
            : Objects.requireNonNull(scenes.images().get(part.input())).bounds();
    int pieces =
        (int)
            Math.max(
                1,
                Math.min(
                    rows.area() / TASK_PIXELS,
                    rows.height() / Math.max(1, ROWS_PER_HALO_ROW * halo)));
    Footprint whole = part.footprint();
    Footprint share =
        new Footprint(
            whole.bytes() / pieces,
            whole.bytesByHost().entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, host -> host.getValue() / pieces)));
    for (long piece = 0; piece < pieces; piece++) {
      Window own =
          Window.between(
              0,
              rows.y() + (int) (rows.height() * piece / pieces),
              rows.width(),
              rows.y() + (int) (rows.height() * (piece + 1) / pieces));
      splits.add(
          new ImageSplit(
              List.of(
                  new Part(
                      part.input(), part.path(), part.selector(), part.choice(), own, share))));
    }
  }

  private record Done(Written run, Score score) implements Serializable {}

  private record Task(
      Model model,
      Predictor predictor,
      RegionSink sink,
      @Nullable ListedImage truth,
      @Nullable TileSize tile)
      implements SplitTasks.PartFunction<Done> {
    @Override
    public Done apply(PartReader part) throws IOException {
      int input = part.part().input();
      try (ImageFile truthFile = truth == null ? null : truth.open(part.configuration())) {
        ImageInfo image = part.images().get(0);
        OpenRegion region = part.open(image);
        ImageReader expected =
            truth == null || truthFile == null ? null : truthFile.reader(truth.info());
        Sharpening sharpening = Sharpening.of(model, predictor, image);
        ImageSpec spec = sharpening.result(image);
        Score[] score = {Score.NONE};
        Written run =
            sink.write(
                part.configuration(),
                input,
                spec,
                sharpening.target(region.rows(), image),
                out -> {
                  for (Tile each :
                      new TileGrid(image.bounds(), region.rows(), tileSize(image, spec), 0, 0)) {
                    Sharpening.Result result = sharpening.sharpen(region.reader(), each.core());
                    out.write(result.predicted());
                    if (expected != null) {
                      score[0] =
                          score[0].plus(
                              Score.of(
                                  expected.read(result.predicted().window()),
                                  result,
                                  sharpening.interpolate(region.reader(), each.core())));
                    }
                  }
                });
        return new Done(run, score[0]);
      } catch (BadInputException bad) {
        return new Done(sink.skip(input, bad), Score.NONE);
      }
    }

    /** In pixels of the input. */
    private TileSize tileSize(ImageInfo image, ImageSpec spec) {
      int growth = spec.width() > image.width() ? 2 : 1;
      int pixels =
          Math.max(1, TILE_VALUES / (growth * growth * Math.max(spec.bands(), image.bands())));
      int width =
          Math.min(
              image.width(),
              tile == null ? Math.max(1, pixels / 64) : Math.min(pixels, tile.width()));
      int height = Math.min(pixels / width, tile == null ? pixels : tile.height());
      TileSize fitting = RunWriter.fitting(new TileSize(growth * width, growth * height), spec);
      return new TileSize(width, Math.max(1, fitting.height() / growth));
    }
  }

  private Outcome outcome() {
    int images = results.names().size() - results.ledger().faults().size();
    String count = images == 1 ? "1 image to " : images + " images to ";
    return Outcomes.of(
        results.ledger(),
        new Outcome(
            "Wrote " + (results.target().isFolder() ? count : "") + results.name(),
            List.copyOf(scenes.notes()),
            List.of(),
            Map.of("images", images)));
  }
}
