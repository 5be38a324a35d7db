package io.skytile.solvers.internal.raster;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ImageInfo;
import io.skytile.formats.internal.bundle.BundlePlanner;
import io.skytile.formats.internal.bundle.BundleReader;
import io.skytile.formats.internal.input.ImageSplit;
import io.skytile.formats.internal.input.Part;
import io.skytile.formats.internal.input.PartReader;
import io.skytile.formats.internal.output.ImageResults;
import io.skytile.formats.internal.output.ImageSink;
import io.skytile.formats.internal.output.ImageSpec;
import io.skytile.formats.internal.output.ImageTarget;
import io.skytile.formats.internal.output.ImageWrites;
import io.skytile.formats.internal.output.Written;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.Outcome.Skipped;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.TaskMeter;
import io.skytile.solvers.internal.output.ImageWriteJob;
import io.skytile.tiling.internal.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** The planned bundles of a job that writes one image for each, and the tasks that read them. */
public final class BundleTasks {
  /** Padded tiles of all inputs, the result's tile, and a waiting row of tiles. */
  private static final long TASK_HEAP_BYTES = 224 << 20;

  /** Describes a bundle's result, or refuses its images. */
  public interface Describer {
    ImageSpec describe(String resultName, List<ImageInfo> images) throws IOException;
  }

  /** The work on one region of a bundle. */
  public interface Work<T> extends Serializable {
    T apply(BundleReader bundle) throws IOException;
  }

  /** Writes one region of a bundle's result. */
  public interface Writer extends Serializable {
    Written write(BundleReader bundle, ImageSink sink) throws IOException;
  }

  /** What the work on a region gave, and what its readers found amiss. */
  public record Done<T>(T result, List<String> notes) implements Serializable {}

  private final Configuration conf;
  private final ImageResults results;
  private final List<ImageSplit> splits;
  private final List<BadInputException> unpaired;
  private final List<Written> refused = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /** Plans and checks. Of several bundles, one that is refused is skipped. */
  public BundleTasks(Bundles bundles, ImageTarget target, int haloRows, Describer describer)
      throws IOException {
    conf = target.conf();
    results = target.results(bundles.firsts(), bundles.all());
    unpaired = bundles.unpaired();
    BundlePlanner planner = new BundlePlanner(conf);
    for (int i = 0; i < bundles.members().size(); i++) {
      int result = i;
      try {
        planner.add(
            result,
            bundles.members().get(result),
            images ->
                results.check(result, describer.describe(results.names().get(result), images)));
      } catch (BadInputException bad) {
        refused.add(Written.skipped(result, bad));
        if (refused.size() == bundles.members().size()) {
          throw bad;
        }
      }
    }
    splits = planner.splits();
    notes.addAll(planner.notes());
    bundles.all().forEach(file -> file.haloNote(haloRows).ifPresent(notes::add));
  }

  public ImageResults results() {
    return results;
  }

  public Workload workload(int passes) {
    return new Workload(
        splits.stream().map(ImageSplit::footprint).toList(), passes, TASK_HEAP_BYTES, 0);
  }

  /** One element for each region of each bundle. */
  public <T> JavaRDD<Done<T>> map(JavaSparkContext spark, Work<T> work) {
    return new SplitTasks(spark, conf, splits)
        .mapSplits(parts -> eachBundle(parts, work))
        .flatMap(List::iterator);
  }

  /** Writes all results, and commits them. */
  public Outcome write(JavaSparkContext spark, Writer writer) throws IOException {
    try (ImageWrites writes = results.begin()) {
      ImageSink sink = writes.sink();
      Work<Written> work =
          bundle -> {
            try {
              return writer.write(bundle, sink);
            } catch (BadInputException bad) {
              TaskMeter.noteSkipped(bad);
              return sink.skip(bundle.number(), bad);
            }
          };
      return commit(writes, map(spark, work).collect());
    }
  }

  /** Gives the results their names, and words the outcome. */
  public Outcome commit(ImageWrites writes, List<Done<Written>> regions) throws IOException {
    List<Written> runs = new ArrayList<>(refused);
    Set<String> warnings = new LinkedHashSet<>(notes);
    for (Done<Written> region : regions) {
      runs.add(region.result());
      warnings.addAll(region.notes());
    }
    writes.commit(runs);
    Outcome outcome = ImageWriteJob.outcome(results, runs, warnings);
    List<Skipped> skipped = new ArrayList<>(outcome.skipped());
    for (BadInputException alone : unpaired) {
      String message = alone.file() + ": " + alone.reason() + ".";
      skipped.add(new Skipped(alone.file(), alone.reason(), message));
    }
    return new Outcome(outcome.summary(), outcome.warnings(), skipped, outcome.figures());
  }

  private static <T> List<Done<T>> eachBundle(Iterator<PartReader> readers, Work<T> work)
      throws IOException {
    PartReader first = readers.next();
    List<Part> parts = new ArrayList<>(List.of(first.part()));
    readers.forEachRemaining(reader -> parts.add(reader.part()));
    List<Done<T>> done = new ArrayList<>();
    for (List<Part> members : BundleReader.bundles(parts)) {
      BundleReader bundle = new BundleReader(members, first.configuration());
      T result;
      try (bundle) {
        result = work.apply(bundle);
      }
      done.add(new Done<>(result, bundle.notes()));
    }
    return done;
  }
}
