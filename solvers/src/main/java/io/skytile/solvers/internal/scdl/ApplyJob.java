package io.skytile.solvers.internal.scdl;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.Headers;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.ImageSink;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.Outcomes;
import io.skytile.solvers.internal.run.TileWatch;
import io.skytile.solvers.internal.scdl.samples.ListedImage;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Sharpens images or cubes through overlapping tiles, and scores one against its truth. */
public final class ApplyJob implements Job {
  private static final long TASK_HEAP_BYTES = 160 << 20;

  /** Coding a pixel costs far more than reading it, so a block's rows make several tasks. */
  private static final int TASK_PIXELS = 1 << 17;

  /** Rows for each row of halo, whose windows are coded twice. */
  private static final int ROWS_PER_HALO_ROW = 32;

  private final ApplySettings settings;
  private final Model model;
  private final Headers scenes;
  private final ImageSink images;
  private final ImagePlan plan;
  private final @Nullable ListedImage truth;

  public ApplyJob(Configuration conf, List<InputFile> inputs, ApplySettings settings)
      throws IOException {
    this.settings = settings;
    InputFile modelFile = InputLister.list(List.of(settings.model()), conf).get(0);
    try (ByteSource source = ByteSources.open(modelFile.entry().path(), conf)) {
      model = ModelFile.read(source);
    }
    Prediction prediction =
        new Prediction(model, modelFile.name(), Predictor.of(model), settings.tile());
    Chain chain = Chain.of(inputs).then(prediction);
    InputFile truthFile = settings.truth();
    List<InputFile> alsoRead =
        truthFile == null ? List.of(modelFile) : List.of(modelFile, truthFile);
    images = new ImageSink(chain, settings.target(), null, alsoRead);
    scenes = new Headers(conf, inputs, images.ledger());
    for (ImageInfo image : scenes.all()) {
      model.requireFits(image, modelFile.name());
    }
    ImageSpec result = ImageSpec.like(prediction.describe(List.of(scenes.first())));
    images.results().check(scenes.firstInput(), result);
    int halo = prediction.sharpening(scenes.first()).halo();
    truth = truthFile == null ? null : ListedImage.of(truthFile, conf);
    if (truth != null) {
      requireMatch(truth.info(), result, halo > 0);
    }
    plan =
        new ImagePlan(conf, chain, images.ledger(), ImagePlan.Needs.ONE_PASS)
            .divided(scenes, rows -> tasks(rows, halo));
    scenes.notes().addAll(plan.notes());
  }

  private static int tasks(Window rows, int halo) {
    int most = rows.height() / Math.max(1, ROWS_PER_HALO_ROW * halo);
    return (int) Math.max(1, Math.min(rows.area() / TASK_PIXELS, most));
  }

  @Override
  public Workload workload() {
    return new Workload(plan.footprints(), 1, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    Score score;
    try (LedgerRun run = images.ledger().begin()) {
      List<Score> regions = images.write(plan, engine, run, truth == null ? -1 : 0, against(truth));
      score = regions.stream().reduce(Score.NONE, Score::plus);
      images.commit(run);
    }
    if (truth != null && score.values() == 0) {
      scenes
          .notes()
          .add("There is no PSNR, as the result and " + truth.info().file() + " share no value.");
    }
    Outcome written =
        Outcomes.of(
            images.ledger(), images.outcome().withEarlierWarnings(List.copyOf(scenes.notes())));
    return score.values() == 0 ? written : scored(written, score);
  }

  private static TileWatch<Score> against(@Nullable ListedImage truth) {
    return (region, tile, before) -> {
      ListedImage listed = Objects.requireNonNull(truth);
      ImageSource expected = region.files().source(listed.path().toString(), listed.info());
      Score own = ((Prediction.Sharpened) region.source()).score(expected, tile);
      return before == null ? own : before.plus(own);
    };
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
}
