package io.skytile.solvers.internal.output;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageSink;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.ImageWrites;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.TaskMeter;
import io.skytile.solvers.internal.bulk.Outcomes;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.grid.TileGrid;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Applies an operation to each input, and writes one file or a folder of them. */
public final class ImageWriteJob implements Job {
  /** A default tile of the widest samples, read and written, and a waiting row of tiles. */
  private static final long TASK_HEAP_BYTES = 192 << 20;

  private final Configuration conf;
  private final ImageOperation operation;
  private final @Nullable TileSize tile;
  private final ImageResults results;
  private final InputPlan plan;

  private final Set<String> notes = new LinkedHashSet<>();

  public ImageWriteJob(
      Configuration conf,
      List<InputFile> inputs,
      ImageTarget target,
      ImageOperation operation,
      @Nullable TileSize tile)
      throws IOException {
    this.conf = conf;
    this.operation = operation;
    this.tile = tile;
    this.results = target.results(inputs, inputs);
    this.plan = plan(results, inputs, 0);
    inputs.forEach(input -> input.haloNote(operation.haloRows()).ifPresent(notes::add));
    notes.addAll(plan.notes());
    if (inputs.size() == 1 && results.ledger().isPending(0)) {
      try (PartReader only = new PartReader(plan.splits().get(0).parts().get(0), conf)) {
        results.check(0, operation.result(only.images().get(0)));
      }
    }
  }

  /**
   * Plans the results that are not finished. Fails if it is clear already that no input is good.
   */
  public static InputPlan plan(ImageResults results, List<InputFile> inputs, long wholeBytes)
      throws IOException {
    Ledger ledger = results.ledger();
    InputPlan plan =
        new SplitPlanner(results.target().conf(), ImageChoice.FIRST, wholeBytes)
            .addAll(inputs, ledger::isPending, ledger::skip)
            .finish();
    ledger.requireAnyGood();
    return plan;
  }

  @Override
  public Workload workload() {
    return new Workload(plan.footprints(), 1, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Optional<Outcome> finished() {
    return ifCurrent(results, notes);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    try (ImageWrites writes = results.begin()) {
      Task task = new Task(spark.broadcast(writes.sink()), operation, tile);
      SplitTasks.stream(
          spark, conf, plan.splits(), SplitTasks.eachPart(task), (split, runs) -> writes.add(runs));
      writes.commit();
      return outcome(results, notes);
    }
  }

  /** Words what a committed job wrote and what it skipped. */
  public static Outcome outcome(ImageResults results, Collection<String> warnings) {
    int images = results.names().size() - results.ledger().faults().size();
    String count = images == 1 ? "1 image to " : images + " images to ";
    String summary = "Wrote " + (results.target().isFolder() ? count : "") + results.name();
    return Outcomes.of(
        results.ledger(),
        new Outcome(summary, List.copyOf(warnings), List.of(), Map.of("images", images)));
  }

  /** The outcome, if a finished run left nothing to do. */
  public static Optional<Outcome> ifCurrent(ImageResults results, Collection<String> warnings) {
    return Outcomes.ifCurrent(results.ledger(), "", () -> outcome(results, warnings));
  }

  /** The sink names every result, so it is sent to each executor once, not with each task. */
  private record Task(
      Broadcast<ImageSink> shipped, ImageOperation operation, @Nullable TileSize tile)
      implements SplitTasks.PartFunction<Written> {
    @Override
    public Written apply(PartReader part) throws IOException {
      int result = part.part().input();
      ImageSink sink = shipped.value();
      try {
        ImageInfo image = part.images().get(0);
        ImageSpec spec = operation.result(image);
        OpenRegion region = part.open(image);
        int bands = Math.max(image.bands(), spec.bands());
        TileSize size =
            RunWriter.fitting(
                tile != null ? tile : TileGrid.defaultSize(image.width(), bands), spec);
        Written run =
            sink.write(
                part.configuration(),
                result,
                spec,
                region.rows(),
                out -> operation.write(region, size, out));
        return run.withNotes(part.notes());
      } catch (BadInputException bad) {
        TaskMeter.noteSkipped(bad);
        return sink.skip(result, bad);
      }
    }
  }
}
