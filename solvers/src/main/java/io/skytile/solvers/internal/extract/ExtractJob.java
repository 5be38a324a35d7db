package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InParallel;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.Ledger;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.BadInputs;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.bulk.BulkTable;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Extracts the sources of many images into one catalogue. */
public final class ExtractJob implements Job {
  /**
   * What to do.
   *
   * @param bulk what to do about bad inputs and earlier runs
   * @param history what the catalogue records of its making
   */
  public record Request(
      List<InputFile> inputs,
      Path output,
      TableFormat format,
      boolean overwrite,
      RunPolicy bulk,
      ExtractSettings settings,
      @Nullable TileSize tile,
      String history) {
    /** With no ledger and no lock. A strict run ends at a bad input. */
    public Request(
        List<InputFile> inputs,
        Path output,
        TableFormat format,
        boolean overwrite,
        boolean strict,
        ExtractSettings settings,
        @Nullable TileSize tile,
        String history) {
      this(inputs, output, format, overwrite, RunPolicy.plain(strict), settings, tile, history);
    }
  }

  private final Configuration conf;
  private final Request request;
  private final ExtractTasks tasks;
  private final InputPlan plan;
  private final BulkTable catalogue;
  private final CheckFilesTask checkFiles;

  public ExtractJob(Configuration conf, Request request) throws IOException {
    this.conf = conf;
    this.request = request;
    List<InputFile> inputs = request.inputs();
    BulkTable.Target target =
        new BulkTable.Target(
            request.output(), request.format(), request.overwrite(), request.history());
    MapSettings maps = request.settings().maps();
    List<Path> companions =
        inputs.stream()
            .flatMap(input -> maps.filesOf(input.name()).stream())
            .distinct()
            .map(CompanionName::path)
            .toList();
    this.catalogue = new BulkTable(conf, target, request.bulk(), inputs, stamps(), companions);
    Ledger ledger = catalogue.ledger();
    this.checkFiles =
        new CheckFilesTask(conf, request.settings(), inputs, ledger, ledger.continues());
    this.tasks = new ExtractTasks(conf, request.settings(), request.tile());
    this.plan = tasks.plan(catalogue, inputs, SplitPlanner.WANTED_PACKS);
    ledger.requireAnyGood();
  }

  /** A frame is done again if one of its companions changes, comes or goes. */
  private List<InputStamp> stamps() throws IOException {
    List<InputFile> inputs = request.inputs();
    List<InputStamp> own = InputStamp.each(inputs, conf);
    MapSettings maps = request.settings().maps();
    if (maps.names().isEmpty()) {
      return own;
    }
    FileTree tree = new FileTree(conf);
    return InParallel.map(
        InParallel.positions(inputs),
        input -> {
          InputStamp stamp = own.get(input);
          for (String file : maps.filesOf(inputs.get(input).name())) {
            stamp =
                stamp.with(tree.find(CompanionName.path(file)).map(InputStamp::text).orElse(""));
          }
          return stamp;
        });
  }

  @Override
  public Workload workload() {
    List<Footprint> splits = plan.footprints();
    // Sky, labels and seams in each round, then photometry.
    double passes = FileRegions.passes(plan, 3 * (1 + request.settings().refinements()) + 1);
    long largest = splits.stream().mapToLong(Footprint::bytes).max().orElse(0);
    return new Workload(splits, passes, tasks.heapBytes(largest), 0);
  }

  @Override
  public void warmUp() {
    WarmUp.run();
  }

  @Override
  public Optional<Outcome> finished() {
    return catalogue.ifCurrent(() -> outcome(List.of()));
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    try (BulkTable.Writing writing = tasks.begin(catalogue, request.inputs())) {
      tasks.run(spark, plan, writing, request.bulk().strict());
      Outcome outcome = outcome(checkFiles.publish(ExtractTasks.checkFolder(writing)));
      if (outcome.frames().isEmpty()) {
        throw nothingExtracted();
      }
      writing.commit();
      return outcome;
    }
  }

  private Outcome outcome(List<String> ofCheckImages) {
    return ExtractTasks.outcome(catalogue, request.inputs(), ofCheckImages);
  }

  private BadInputException nothingExtracted() {
    List<BadInputException> faults = catalogue.ledger().faults();
    if (faults.isEmpty()) {
      return new BadInputException(
          request.inputs().get(0).name(),
          "its images are all named as masks, weights or errors",
          "Pick one as FILE[NAME] to extract it all the same.");
    }
    return BadInputs.together(faults);
  }
}
