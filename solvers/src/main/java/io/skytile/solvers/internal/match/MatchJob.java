package io.skytile.solvers.internal.match;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputStamp;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.bulk.BulkTable;
import io.skytile.solvers.internal.bulk.Harvest;
import io.skytile.solvers.internal.bulk.Outcomes;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Looks for a broadcast template in every input, and lists the matches in one CSV file. */
public final class MatchJob implements Job {
  /**
   * How to search.
   *
   * @param band the one 0-based band to search, or null for all together
   */
  public record Options(
      boolean exact, double threshold, @Nullable Integer band, @Nullable TileSize tile)
      implements Serializable {}

  private final Query query;
  private final BulkTable matches;
  private final InputPlan plan;

  public MatchJob(
      Configuration conf,
      List<InputFile> inputs,
      InputFile template,
      Options options,
      BulkTable.Target output,
      RunPolicy bulk)
      throws IOException {
    matches =
        new BulkTable(
            conf,
            output,
            bulk,
            inputs,
            InputStamp.each(inputs, conf),
            List.of(template.entry().path()));
    query = Query.read(template, options, conf);
    plan = matches.plan(ImageChoice.FIRST, 0, query.haloRows(), SplitPlanner.WANTED_PACKS);
    matches.ledger().requireAnyGood();
  }

  @Override
  public Workload workload() {
    return new Workload(plan.footprints(), 1, query.heapBytes(), 0);
  }

  @Override
  public Optional<Outcome> finished() {
    return matches.ifCurrent(this::outcome);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    try (BulkTable.Writing writing = matches.begin(MatchRows.COLUMNS)) {
      writing.harvest(spark, plan.splits(), new Task(spark.broadcast(query), writing.table()));
      writing.commit();
      return outcome();
    }
  }

  private Outcome outcome() {
    long rows = matches.chunks().stream().mapToLong(Chunk::rows).sum();
    String summary =
        "Wrote "
            + (rows == 1 ? "1 match" : rows + " matches")
            + " to "
            + matches.ledger().outputName();
    return Outcomes.of(
        matches.ledger(),
        new Outcome(summary, matches.notes(), List.of(), Map.of("matches", rows)));
  }

  private record Task(Broadcast<Query> query, TableParts table)
      implements SplitTasks.SplitFunction<Harvest> {
    @Override
    public Harvest apply(Iterator<PartReader> parts) throws IOException {
      Search search = query.value().newSearch();
      PartReader first = parts.next();
      Harvest harvest = new Harvest();
      try (TableParts.Writer out = table.create(first.configuration())) {
        search(search, first, out, harvest);
        while (parts.hasNext()) {
          search(search, parts.next(), out, harvest);
        }
      }
      return harvest;
    }

    private void search(Search search, PartReader part, TableParts.Writer out, Harvest harvest)
        throws IOException {
      int input = part.part().input();
      try {
        OpenRegion region = part.open(part.images().get(0));
        MatchRows rows =
            new MatchRows(region.reader().info(), note -> harvest.note(input, List.of(note)));
        List<Chunk> chunks = new ArrayList<>();
        query.value().run(search, region, found -> chunks.add(rows.write(found, out)));
        harvest.add(new Harvest.Frame(input, region.rows().y(), chunks));
        harvest.note(input, part.notes());
      } catch (BadInputException bad) {
        harvest.skip(input, bad);
      }
    }
  }
}
