package io.skytile.solvers.internal.match;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.input.ImageChoice;
import io.skytile.formats.internal.input.InputFile;
import io.skytile.formats.internal.input.InputPlan;
import io.skytile.formats.internal.input.OpenRegion;
import io.skytile.formats.internal.input.PartReader;
import io.skytile.formats.internal.input.SplitPlanner;
import io.skytile.formats.internal.output.OutputStore;
import io.skytile.formats.internal.output.StagedOutput;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.Outcome.Skipped;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.Workload;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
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

  private final Configuration conf;
  private final Query query;
  private final Path output;
  private final boolean overwrite;
  private final int inputCount;
  private final InputPlan plan;
  private final Map<Integer, BadInputException> unread = new TreeMap<>();
  private final Set<String> notes = new LinkedHashSet<>();

  public MatchJob(
      Configuration conf,
      List<InputFile> inputs,
      InputFile template,
      Options options,
      Path output,
      boolean overwrite)
      throws IOException {
    this.conf = conf;
    this.output = output;
    this.overwrite = overwrite;
    inputCount = inputs.size();
    List<Path> read =
        Stream.concat(inputs.stream(), Stream.of(template))
            .map(file -> file.entry().path())
            .toList();
    StagedOutput.check(conf, output, overwrite, read);
    query = Query.read(template, options, conf);
    SplitPlanner planner = new SplitPlanner(conf, ImageChoice.FIRST, 0);
    for (int input = 0; input < inputCount; input++) {
      try {
        planner.add(input, inputs.get(input));
      } catch (BadInputException bad) {
        unread.put(input, bad);
      }
      inputs.get(input).haloNote(query.haloRows()).ifPresent(notes::add);
    }
    requireOneReadable();
    plan = planner.finish();
    notes.addAll(plan.notes());
  }

  @Override
  public Workload workload() {
    return new Workload(plan.footprints(), 1, query.heapBytes(), 0);
  }

  @Override
  public Outcome run(JavaSparkContext spark) throws IOException {
    try (StagedOutput staged = StagedOutput.begin(conf, output, overwrite)) {
      TableParts table = TableParts.in(staged, TableFormat.CSV, MatchRows.COLUMNS);
      Task task = new Task(spark.broadcast(query), table);
      List<Found> regions = new ArrayList<>();
      new SplitTasks(spark, conf, plan.splits()).mapSplits(task).collect().forEach(regions::addAll);
      for (Found region : regions) {
        notes.addAll(region.notes());
        if (region.unread() != null) {
          unread.putIfAbsent(region.input(), region.unread());
        }
      }
      requireOneReadable();
      List<Chunk> chunks =
          regions.stream()
              .filter(region -> !unread.containsKey(region.input()))
              .sorted(Comparator.comparingInt(Found::input).thenComparingInt(Found::firstRow))
              .flatMap(region -> region.chunks().stream())
              .toList();
      try (OutputStream out = staged.create()) {
        table.assemble(conf, chunks, "", out);
      }
      staged.commit();
      return outcome(chunks.stream().mapToLong(Chunk::rows).sum());
    }
  }

  private void requireOneReadable() throws BadInputException {
    if (unread.size() == inputCount) {
      throw unread.values().iterator().next();
    }
  }

  private Outcome outcome(long matches) {
    List<Skipped> skipped =
        unread.values().stream()
            .map(bad -> new Skipped(bad.file(), bad.reason(), String.valueOf(bad.getMessage())))
            .toList();
    String count = matches == 1 ? "1 match" : matches + " matches";
    return new Outcome(
        "Wrote " + count + " to " + OutputStore.display(output),
        List.copyOf(notes),
        skipped,
        Map.of("matches", matches));
  }

  /** One region's matches, or why its file could not be searched. */
  private record Found(
      int input,
      int firstRow,
      List<Chunk> chunks,
      @Nullable BadInputException unread,
      List<String> notes)
      implements Serializable {}

  private record Task(Broadcast<Query> query, TableParts table)
      implements SplitTasks.SplitFunction<List<Found>> {
    @Override
    public List<Found> apply(Iterator<PartReader> parts) throws IOException {
      Search search = query.value().newSearch();
      PartReader first = parts.next();
      List<Found> found = new ArrayList<>();
      try (TableParts.Writer out = table.create(first.configuration())) {
        found.add(search(search, first, out));
        while (parts.hasNext()) {
          found.add(search(search, parts.next(), out));
        }
      }
      return found;
    }

    private Found search(Search search, PartReader part, TableParts.Writer out) throws IOException {
      int input = part.part().input();
      try {
        OpenRegion region = part.open(part.images().get(0));
        List<String> notes = new ArrayList<>();
        MatchRows rows = new MatchRows(region.reader().info(), notes::add);
        List<Chunk> chunks = new ArrayList<>();
        query.value().run(search, region, matches -> chunks.add(rows.write(matches, out)));
        notes.addAll(part.notes());
        return new Found(input, region.rows().y(), chunks, null, notes);
      } catch (BadInputException bad) {
        return new Found(input, 0, List.of(), bad, List.of());
      }
    }
  }
}
