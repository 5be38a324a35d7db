package io.skytile.solvers.internal.raster;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.plan.BundlePlanner;
import io.skytile.formats.internal.plan.BundleReader;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageSink;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.ImageWrites;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.Outcome.Skipped;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.TaskMeter;
import io.skytile.solvers.internal.bulk.Outcomes;
import io.skytile.solvers.internal.output.ImageWriteJob;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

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

  private final Set<String> notes = new LinkedHashSet<>();

  /** Plans and checks. Of several bundles, one that is refused is skipped. */
  public BundleTasks(Bundles bundles, ImageTarget target, int haloRows, Describer describer)
      throws IOException {
    conf = target.conf();
    results = target.results(bundles.firsts(), stamps(bundles), bundles.all());
    unpaired = bundles.unpaired();
    if (target.bulk().strict() && !unpaired.isEmpty()) {
      throw unpaired.get(0);
    }
    Ledger ledger = results.ledger();
    BundlePlanner planner = new BundlePlanner(conf);
    InParallel.read(
        ledger.pending(),
        result -> {
          BundlePlanner own = new BundlePlanner(conf);
          own.add(
              result,
              bundles.members().get(result),
              images ->
                  results.check(result, describer.describe(results.names().get(result), images)));
          return own;
        },
        (result, own) -> planner.addAll(own),
        ledger::skip);
    ledger.requireAnyGood();
    splits = planner.splits();
    notes.addAll(planner.notes());
    bundles.all().forEach(file -> file.haloNote(haloRows).ifPresent(notes::add));
  }

  /** A result is made again if any image of its bundle has changed. */
  private List<InputStamp> stamps(Bundles bundles) throws IOException {
    Iterator<InputStamp> files = InputStamp.each(bundles.all(), conf).iterator();
    List<InputStamp> stamps = new ArrayList<>();
    for (List<InputFile> members : bundles.members()) {
      InputStamp first = files.next();
      stamps.add(
          first.with(
              members.stream()
                  .skip(1)
                  .map(member -> files.next().text())
                  .collect(Collectors.joining("; "))));
    }
    return stamps;
  }

  /** The outcome, if a finished run left nothing to do. */
  public Optional<Outcome> finished() {
    return Outcomes.ifCurrent(results.ledger(), "", this::outcome);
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
      Broadcast<ImageSink> sink = spark.broadcast(writes.sink());
      Work<Written> work =
          bundle -> {
            try {
              return writer.write(bundle, sink.value());
            } catch (BadInputException bad) {
              TaskMeter.noteSkipped(bad);
              return sink.value().skip(bundle.number(), bad);
            }
          };
      SplitTasks.stream(
          spark,
          conf,
          splits,
          parts -> eachBundle(parts, work),
          (split, regions) -> writes.add(runs(regions)));
      return commit(writes, List.of());
    }
  }

  /** Adds these regions, gives the results their names, and words the outcome. */
  public Outcome commit(ImageWrites writes, List<Done<Written>> regions) throws IOException {
    writes.commit(runs(regions));
    return outcome();
  }

  private static List<Written> runs(List<Done<Written>> regions) {
    return regions.stream().map(region -> region.result().withNotes(region.notes())).toList();
  }

  private Outcome outcome() {
    Outcome outcome = ImageWriteJob.outcome(results, notes);
    List<Skipped> skipped = new ArrayList<>(outcome.skipped());
    unpaired.forEach(alone -> skipped.add(Skipped.of(alone)));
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
