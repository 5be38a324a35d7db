package io.skytile.solvers.internal.candidates;

import io.skytile.formats.internal.coordinates.sky.SkyProjection;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.ops.subtract.Candidate;
import io.skytile.solvers.internal.ops.subtract.Difference;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.RegionInTask;
import io.skytile.solvers.internal.run.TableSink;
import java.io.IOException;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Lists the candidates of a chain that ends in a subtraction. */
public final class CandidateTable extends TableSink {
  private final Bundles inputs;

  /** Takes the files that must not be overwritten. */
  public CandidateTable(
      Configuration conf, Bundles inputs, Target target, RunPolicy policy, List<Path> read)
      throws IOException {
    super(conf, target, policy, inputs.stamps(conf), read);
    this.inputs = inputs;
  }

  @Override
  protected List<Column> columns() {
    return List.of(
        column(
            "FILE",
            Column.Kind.TEXT,
            fileNameSize(inputs.firsts()),
            "",
            "Path of the science frame"),
        column("EXT_NUMBER", Column.Kind.INTEGER, 0, "", "Index of its HDU"),
        column("ALPHA_J2000", Column.Kind.PRECISE, 8, "deg", "Right ascension"),
        column("DELTA_J2000", Column.Kind.PRECISE, 8, "deg", "Declination"),
        column("X_IMAGE", Column.Kind.PRECISE, 3, "pixel", "Column, from 1"),
        column("Y_IMAGE", Column.Kind.PRECISE, 3, "pixel", "Row, from 1"),
        column("FLUX", Column.Kind.FLOAT, 0, "count", "Science less reference, as a point source"),
        column("FLUXERR", Column.Kind.FLOAT, 0, "count", "Its standard error"),
        column("SCORE", Column.Kind.FIXED, 2, "", "The flux over its error"),
        column("FLAGS", Column.Kind.FLAGS, 0, "", "1 dipole, 2 edge, 4 masked, 8 bright star"));
  }

  private static Column column(
      String name, Column.Kind kind, int size, String unit, String description) {
    return new Column(name, kind, size, unit, List.of(), description);
  }

  @Override
  protected ImageWork<InputResult> work(TableParts table) {
    return image -> {
      List<Chunk> chunks = image.map(region -> write(region, table));
      List<String> notes = new ArrayList<>();
      String file = image.info().file();
      SkyProjection.of(
          image.info().metadata(),
          why -> notes.add("ALPHA_J2000 and DELTA_J2000 are empty for " + file + ": " + why + "."));
      return new InputResult(
          List.of(new InputResult.Rows(image.info().index(), chunks)), List.of(), notes, List.of());
    };
  }

  private static Chunk write(RegionInTask region, TableParts table) throws IOException {
    ImageInfo frame = region.source().info();
    List<Candidate> found = ((Difference) region.source()).candidates(region.rows());
    Optional<SkyProjection> sky = SkyProjection.of(frame.metadata(), why -> {});
    return writer(table, region)
        .write(
            found.size(),
            (row, out) -> {
              Candidate one = found.get(row);
              double[] place =
                  sky.map(wcs -> wcs.toSky(one.x(), one.y()))
                      .orElse(new double[] {Double.NaN, Double.NaN});
              out.text(frame.file());
              out.number(frame.index());
              out.number(place[0]);
              out.number(place[1]);
              out.number(one.x() + 1);
              out.number(one.y() + 1);
              out.number(one.flux());
              out.number(one.fluxError());
              out.number(one.score());
              out.number(one.flags());
            });
  }

  @Override
  public Outcome outcome() {
    long rows = chunks().stream().mapToLong(Chunk::rows).sum();
    String summary = "Wrote " + Listing.counted(rows, "candidate") + " to " + ledger().outputName();
    return new Outcome(summary, notes(), List.of(), Map.of("candidates", rows));
  }
}
