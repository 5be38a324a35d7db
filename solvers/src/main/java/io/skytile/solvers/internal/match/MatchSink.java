package io.skytile.solvers.internal.match;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.FirstHeaders;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.RegionInTask;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Looks for a template in every image, and lists the matches in one table. */
public final class MatchSink extends TableSink {
  /**
   * How to search.
   *
   * @param band the one 0-based band to search, or null for all together
   */
  public record Options(
      boolean exact, double threshold, @Nullable Integer band, @Nullable TileSize tile)
      implements Serializable {}

  private final Query query;
  private final List<Column> columns;

  private MatchSink(
      Configuration conf,
      Bundles inputs,
      InputFile template,
      Options options,
      Target output,
      RunPolicy policy)
      throws IOException {
    super(
        conf,
        output,
        policy,
        inputs.stamps(conf),
        inputs.pathsAnd(List.of(template.entry().path())));
    String worldUnit = FirstHeaders.mapUnit(conf, inputs.firsts()).orElse("deg");
    columns = MatchRows.columns(fileNameSize(inputs.firsts()), worldUnit);
    query = Query.read(template, options, conf);
  }

  public static Job job(
      Configuration conf,
      Chain images,
      InputFile template,
      Options options,
      Target output,
      RunPolicy policy)
      throws IOException {
    MatchSink sink = new MatchSink(conf, images.inputs(), template, options, output, policy);
    ImagePlan.Needs needs =
        new ImagePlan.Needs(ImageChoice.FIRST, 1, sink.query.haloRows(), SplitPlanner.WANTED_PACKS);
    ImagePlan plan = new ImagePlan(conf, images, sink.ledger(), needs);
    sink.ledger().requireAnyGood();
    return new ImageJob(plan, sink, sink.query.heapBytes());
  }

  @Override
  protected List<Column> columns() {
    return columns;
  }

  @Override
  protected ImageWork<InputResult> work(TableParts table) {
    Query wanted = query;
    return image ->
        InputResult.joined(image.map(region -> search(wanted, region, table)), List.of());
  }

  private static InputResult search(Query query, RegionInTask region, TableParts table)
      throws IOException {
    List<String> notes = new ArrayList<>();
    MatchRows rows = new MatchRows(region.source().info(), notes::add);
    TableParts.Writer out = writer(table, region);
    List<Chunk> chunks = new ArrayList<>();
    Search search = region.scope().keep(Search.class, query::newSearch);
    query.run(search, region.source(), region.rows(), found -> chunks.add(rows.write(found, out)));
    return new InputResult(
        List.of(new InputResult.Rows(region.rows().y(), chunks)), List.of(), notes, List.of());
  }

  @Override
  public Outcome outcome() {
    long rows = chunks().stream().mapToLong(Chunk::rows).sum();
    String summary =
        "Wrote " + (rows == 1 ? "1 match" : rows + " matches") + " to " + ledger().outputName();
    return new Outcome(summary, notes(), List.of(), Map.of("matches", rows));
  }
}
