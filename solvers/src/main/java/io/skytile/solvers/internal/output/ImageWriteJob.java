package io.skytile.solvers.internal.output;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ImageInfo;
import io.skytile.formats.internal.input.ImageChoice;
import io.skytile.formats.internal.input.InputFile;
import io.skytile.formats.internal.input.InputPlan;
import io.skytile.formats.internal.input.OpenRegion;
import io.skytile.formats.internal.input.PartReader;
import io.skytile.formats.internal.input.SplitPlanner;
import io.skytile.formats.internal.output.ImageResults;
import io.skytile.formats.internal.output.ImageSink;
import io.skytile.formats.internal.output.ImageSpec;
import io.skytile.formats.internal.output.ImageTarget;
import io.skytile.formats.internal.output.ImageWrites;
import io.skytile.formats.internal.output.RunWriter;
import io.skytile.formats.internal.output.Written;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.Outcome.Skipped;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.TaskMeter;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.TileGrid;
import io.skytile.tiling.internal.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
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
  private final List<Written> unplanned = new ArrayList<>();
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
    SplitPlanner planner = new SplitPlanner(conf, ImageChoice.FIRST, 0);
    for (int input = 0; input < inputs.size(); input++) {
      try {
        planner.add(input, inputs.get(input));
      } catch (BadInputException bad) {
        if (inputs.size() == 1) {
          throw bad;
        }
        unplanned.add(Written.skipped(input, bad));
      }
      inputs.get(input).haloNote(operation.haloRows()).ifPresent(notes::add);
    }
    this.plan = planner.finish();
    notes.addAll(plan.notes());
    if (inputs.size() == 1) {
      try (PartReader only = new PartReader(plan.splits().get(0).parts().get(0), conf)) {
        results.check(0, operation.result(only.images().get(0)));
      }
    }
  }

  @Override
  public Workload workload() {
    return new Workload(plan.footprints(), 1, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(JavaSparkContext spark) throws IOException {
    try (ImageWrites writes = results.begin()) {
      List<Written> runs = new ArrayList<>(unplanned);
      Set<String> warnings = new LinkedHashSet<>(notes);
      Task task = new Task(writes.sink(), operation, tile);
      for (Done done : new SplitTasks(spark, conf, plan.splits()).collect(task)) {
        runs.add(done.run());
        warnings.addAll(done.notes());
      }
      writes.commit(runs);
      return outcome(results, runs, warnings);
    }
  }

  /** Words what a committed job wrote and what it skipped. */
  public static Outcome outcome(
      ImageResults results, Collection<Written> runs, Collection<String> warnings) {
    Map<Integer, Skipped> skipped = new TreeMap<>();
    for (Written run : runs) {
      BadInputException bad = run.skipped();
      if (bad != null) {
        skipped.putIfAbsent(
            run.result(),
            new Skipped(bad.file(), bad.reason(), String.valueOf(Written.shown(bad).getMessage())));
      }
    }
    int images = results.names().size() - skipped.size();
    String count = images == 1 ? "1 image to " : images + " images to ";
    return new Outcome(
        "Wrote " + (results.target().isFolder() ? count : "") + results.name(),
        List.copyOf(new LinkedHashSet<>(warnings)),
        List.copyOf(skipped.values()),
        Map.of("images", images));
  }

  private record Done(Written run, List<String> notes) implements Serializable {}

  private record Task(ImageSink sink, ImageOperation operation, @Nullable TileSize tile)
      implements SplitTasks.PartFunction<Done> {
    @Override
    public Done apply(PartReader part) throws IOException {
      int result = part.part().input();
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
        return new Done(run, part.notes());
      } catch (BadInputException bad) {
        TaskMeter.noteSkipped(bad);
        return new Done(sink.skip(result, bad), List.of());
      }
    }
  }
}
