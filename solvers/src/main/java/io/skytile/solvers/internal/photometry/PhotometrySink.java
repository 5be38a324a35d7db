package io.skytile.solvers.internal.photometry;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.table.Column;
import io.skytile.formats.internal.table.Column.Kind;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.FirstHeaders;
import io.skytile.solvers.internal.run.ImageJob;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.SideFile;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Lists a row for each image and each position that lies on it. */
public final class PhotometrySink extends TableSink {
  /** The pixel, its weight and its mask. */
  private static final int HEAP_BYTES_PER_PIXEL = 16;

  /** A target's copy, its place on a frame and its place in the order of reading. */
  private static final int HEAP_BYTES_PER_TARGET = 128;

  /**
   * What to measure.
   *
   * @param read the catalogue and any other file that the output must not replace
   */
  public record Request(
      Targets targets,
      ApertureSettings apertures,
      @Nullable Plot plot,
      @Nullable TileSize tile,
      List<Path> read) {}

  /** The light curves to draw, by the rows of the catalogue from 1. */
  public record Plot(SideFile file, List<Integer> ids) {}

  private final Request request;
  private final int nameSize;
  private final @Nullable String unit;

  private PhotometrySink(
      Configuration conf, Chain images, Request request, Target output, RunPolicy policy)
      throws IOException {
    super(
        conf,
        output,
        policy,
        images.inputs().stamps(conf),
        images.inputs().pathsAnd(request.read()));
    this.request = request;
    this.nameSize = fileNameSize(images.inputs().firsts());
    // An operation may change the unit, which is then known only in the tasks.
    this.unit =
        images.operations().isEmpty()
            ? new FirstHeaders(conf, images.inputs().firsts()).next().map(Metadata::unit).orElse("")
            : null;
  }

  public static Job job(
      Configuration conf, Chain images, Request request, Target output, RunPolicy policy)
      throws IOException {
    PhotometrySink sink = new PhotometrySink(conf, images, request, output, policy);
    int reach = request.apertures().reach();
    ImageChoice choice = images.operations().isEmpty() ? ImageChoice.FRAMES : ImageChoice.SCIENCE;
    ImagePlan plan =
        new ImagePlan(
            conf,
            images,
            sink.ledger(),
            new ImagePlan.Needs(choice, 1, reach, SplitPlanner.WANTED_PACKS));
    sink.ledger().requireAnyGood();
    long pixels = (sink.tile().width() + 2L * reach) * (sink.tile().height() + 2L * reach);
    long perTarget =
        HEAP_BYTES_PER_TARGET + (long) Double.BYTES * Meter.valuesOf(request.apertures());
    return new ImageJob(
        plan, sink, HEAP_BYTES_PER_PIXEL * pixels + perTarget * request.targets().size());
  }

  /** A larger tile would only read more pixels that no aperture needs. */
  private TileSize tile() {
    TileSize usual = RegionMeasures.USUAL_TILE;
    TileSize asked = Objects.requireNonNullElse(request.tile(), usual);
    return new TileSize(
        Math.min(usual.width(), asked.width()), Math.min(usual.height(), asked.height()));
  }

  private String fluxUnit() {
    return unit == null || unit.isEmpty() ? Column.COUNTS : unit;
  }

  @Override
  protected List<Column> columns() {
    int radii = request.apertures().radii().size();
    List<Integer> shape = radii == 1 ? List.of() : List.of(radii);
    List<Column> columns = new ArrayList<>();
    columns.add(column("FILE", Kind.TEXT, nameSize, "", "The frame's file"));
    columns.add(column("EXT_NUMBER", Kind.INTEGER, 0, "", "Its HDU, from 0"));
    columns.add(column("ID", Kind.INTEGER, 0, "", "The position's row, from 1"));
    columns.add(column("MJD", Kind.PRECISE, 8, "d", "Middle of the exposure"));
    columns.add(column("X_IMAGE", Kind.PRECISE, 5, "pixel", "Position along x"));
    columns.add(column("Y_IMAGE", Kind.PRECISE, 5, "pixel", "Position along y"));
    columns.add(new Column("FLUX_APER", Kind.FLOAT, 0, fluxUnit(), shape, "Flux in the circle"));
    columns.add(new Column("FLUXERR_APER", Kind.FLOAT, 0, fluxUnit(), shape, "Its error"));
    if (request.apertures().annulus() != null) {
      columns.add(column("BACKGROUND", Kind.FLOAT, 0, fluxUnit(), "Level of the annulus"));
    }
    columns.add(column("FLAGS", Kind.FLAGS, 0, "", "What is amiss"));
    return columns;
  }

  private static Column column(String name, Kind kind, int size, String unit, String words) {
    return new Column(name, kind, size, unit, List.of(), words);
  }

  @Override
  protected ImageWork<InputResult> work(TableParts table) {
    Plot plot = request.plot();
    List<Integer> plotted = plot == null ? List.of() : plot.ids();
    return new PhotometryWork(request.targets(), request.apertures(), tile(), table, unit, plotted);
  }

  private List<InputResult> results() {
    return IntStream.range(0, ledger().inputs())
        .mapToObj(input -> ledger().result(input).orElse(InputResult.NOTHING))
        .toList();
  }

  @Override
  public void commit(LedgerRun run) throws IOException {
    ledger().requireAnyGood();
    Plot plot = request.plot();
    if (plot != null) {
      List<LightCurves.Point> points =
          results().stream()
              .flatMap(result -> result.details().stream())
              .map(LightCurves.Point::parse)
              .toList();
      plot.file().stage(run, LightCurves.png(plot.ids(), points, fluxUnit()));
    }
    super.commit(run);
  }

  @Override
  public Outcome outcome() {
    long rows = chunks().stream().mapToLong(Chunk::rows).sum();
    long images = results().stream().mapToLong(result -> result.frames().size()).sum();
    Targets targets = request.targets();
    List<String> warnings = new ArrayList<>(notes());
    if (targets.empty() > 0) {
      warnings.add(targets.name() + ": " + targets.empty() + " of its rows have no position.");
    }
    if (rows == 0) {
      warnings.add("None of the positions of " + targets.name() + " lies on a frame.");
    }
    String summary =
        "Wrote %s of %s on %s to %s"
            .formatted(
                Listing.counted(rows, "measurement"),
                Listing.counted(targets.size(), "position"),
                Listing.counted(images, "image"),
                ledger().outputName());
    return new Outcome(
        summary,
        warnings,
        List.of(),
        Map.of("images", images, "positions", targets.size(), "measurements", rows));
  }
}
