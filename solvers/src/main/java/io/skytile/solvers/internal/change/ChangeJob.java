package io.skytile.solvers.internal.change;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.plan.BundleReader;
import io.skytile.formats.internal.write.ImageSink;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.change.Change.Levels;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.raster.BundleTasks;
import io.skytile.solvers.internal.raster.Bundles;
import io.skytile.solvers.internal.raster.Images;
import io.skytile.solvers.internal.raster.OperationJob;
import io.skytile.solvers.internal.raster.TileLoop;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Compares pairs of dates. Otsu's threshold and a picture's stretch take a first pass. */
public final class ChangeJob implements Job {
  private final Change change;
  private final BundleTasks tasks;
  private final Pairs pairs;

  public ChangeJob(Change change, Bundles dates, ImageTarget target, @Nullable TileSize tile)
      throws IOException {
    this.change = change;
    tasks = new BundleTasks(dates, target, change.method().haloRows(), this::describe);
    pairs = new Pairs(change, List.copyOf(tasks.results().names()), tile);
  }

  private ImageSpec describe(String name, List<ImageInfo> dates) throws BadInputException {
    change.check(dates);
    return change.spec(name, dates.get(0));
  }

  @Override
  public Workload workload() {
    return tasks.workload(needsHistograms() ? 2 : 1);
  }

  @Override
  public Optional<Outcome> finished() {
    return tasks.finished();
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    Pairs work = pairs;
    Survey survey =
        needsHistograms()
            ? tasks
                .map(spark, work::survey)
                .map(BundleTasks.Done::result)
                .fold(new Survey(), Survey::merge)
            : new Survey();
    Map<Integer, Levels> levels = survey.levels;
    survey.partial.forEach((pair, histogram) -> levels.put(pair, change.levels(histogram)));
    Map<Integer, BadInputException> unread = survey.unread;
    Outcome outcome =
        tasks.write(
            spark,
            (bundle, sink) -> {
              BadInputException bad = unread.get(bundle.number());
              if (bad != null) {
                throw bad;
              }
              return work.write(bundle, levels.get(bundle.number()), sink);
            });
    return change.threshold() == null || levels.isEmpty()
        ? outcome
        : withThresholds(outcome, levels);
  }

  private boolean needsHistograms() {
    return pairs.names().stream().anyMatch(change::needsHistogram);
  }

  private Outcome withThresholds(Outcome outcome, Map<Integer, Levels> levels) {
    Map<String, Float> thresholds = new LinkedHashMap<>();
    for (int pair = 0; pair < pairs.names().size(); pair++) {
      Levels found = levels.get(pair);
      if (found != null) {
        thresholds.put(pairs.names().get(pair), (float) found.high());
      }
    }
    Map<String, Object> figures = new LinkedHashMap<>(outcome.figures());
    figures.put("thresholds", thresholds);
    String summary = outcome.summary();
    if (thresholds.size() == 1) {
      summary += " with a threshold of " + thresholds.values().iterator().next() + " dB";
    }
    return new Outcome(summary, outcome.warnings(), outcome.skipped(), figures);
  }

  /** What the first pass learnt of each pair. Only a pair of several regions sends histograms. */
  private static final class Survey implements Serializable {
    private static final long serialVersionUID = 1;

    final Map<Integer, Levels> levels = new HashMap<>();
    final Map<Integer, Histogram> partial = new HashMap<>();
    final Map<Integer, BadInputException> unread = new HashMap<>();

    Survey merge(Survey other) {
      levels.putAll(other.levels);
      unread.putAll(other.unread);
      other.partial.forEach((pair, histogram) -> partial.merge(pair, histogram, Histogram::merge));
      return this;
    }
  }

  private record Pairs(Change change, List<String> names, @Nullable TileSize tile)
      implements Serializable {
    Survey survey(BundleReader bundle) throws IOException {
      Survey survey = new Survey();
      int pair = bundle.number();
      if (!change.needsHistogram(names.get(pair))) {
        return survey;
      }
      try {
        ImageSpec spec = spec(bundle);
        Histogram histogram = new Histogram();
        TileLoop.run(
            change.method(),
            Images.of(bundle),
            tile,
            spec,
            result -> change.count(result, histogram));
        if (bundle.rows().height() == spec.height()) {
          survey.levels.put(pair, change.levels(histogram));
        } else {
          survey.partial.put(pair, histogram);
        }
      } catch (BadInputException bad) {
        survey.unread.put(pair, bad);
      }
      return survey;
    }

    Written write(BundleReader bundle, @Nullable Levels levels, ImageSink sink) throws IOException {
      return OperationJob.write(change.operation(levels), bundle, tile, spec(bundle), sink);
    }

    private ImageSpec spec(BundleReader bundle) throws IOException {
      return change.spec(names.get(bundle.number()), bundle.reader(0).info());
    }
  }
}
