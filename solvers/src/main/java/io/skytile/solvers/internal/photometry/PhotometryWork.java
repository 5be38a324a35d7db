package io.skytile.solvers.internal.photometry;

import io.skytile.formats.internal.fits.Cards;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.ledger.InputResult;
import io.skytile.formats.internal.table.ImageHead;
import io.skytile.formats.internal.table.RowEncoder;
import io.skytile.formats.internal.table.TableParts;
import io.skytile.formats.internal.table.TableParts.Chunk;
import io.skytile.solvers.internal.photometry.Targets.OnFrame;
import io.skytile.solvers.internal.run.ImageWork;
import io.skytile.solvers.internal.run.Regions;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures one frame. Each region takes the positions on its rows, and the first then writes them
 * all in the catalogue's order.
 *
 * @param unit that of the table's fluxes, as the first frame states it; null if it is not known
 * @param plotted the IDs whose points the result's details keep
 */
record PhotometryWork(
    Targets targets,
    ApertureSettings settings,
    TileSize tile,
    TableParts table,
    @Nullable String unit,
    List<Integer> plotted)
    implements ImageWork<InputResult> {

  private record Rows(OnFrame positions, double[] values, double mjd) implements Serializable {}

  @Override
  public int atOnce() {
    return 16;
  }

  @Override
  public InputResult apply(Regions frame) throws IOException {
    ImageInfo image = frame.info();
    image.requireOneBand("photometry");
    List<String> notes = new ArrayList<>();
    OnFrame positions = targets.on(image, notes::add);
    List<Chunk> chunks = List.of();
    List<String> points = List.of();
    if (positions.size() > 0) {
      Cards header = Cards.of(image.metadata().cards());
      Rows rows =
          new Rows(positions, measure(frame, positions), ExposureTime.middle(header, notes::add));
      chunks = write(frame, rows);
      points = points(rows, header.number("FLXSCALE").orElse(1));
      if (unit != null && !image.metadata().unit().equalsIgnoreCase(unit)) {
        notes.add("The frames differ in their unit, and each row has that of its frame.");
      }
    }
    return new InputResult(
        List.of(new InputResult.Rows(image.index(), chunks)), List.of(), notes, points);
  }

  private double[] measure(Regions frame, OnFrame positions) throws IOException {
    List<int[]> owned = frame.rows().stream().map(rows -> within(positions, rows)).toList();
    ApertureSettings apertures = settings;
    TileSize size = tile;
    List<double[]> measured =
        frame.map(
            owned.stream().map(positions::select).toList(),
            (region, some) -> {
              Patch patch = region.scope().keep(Patch.class, Patch::new);
              return new RegionMeasures(region.source(), apertures, some, patch).measure(size);
            });
    if (measured.size() == 1) {
      return measured.get(0);
    }
    int each = Meter.valuesOf(settings);
    double[] values = new double[Math.multiplyExact(each, positions.size())];
    for (int region = 0; region < owned.size(); region++) {
      int[] places = owned.get(region);
      for (int i = 0; i < places.length; i++) {
        System.arraycopy(measured.get(region), i * each, values, places[i] * each, each);
      }
    }
    return values;
  }

  private static int[] within(OnFrame positions, Window rows) {
    int[] places = new int[positions.size()];
    int count = 0;
    for (int i = 0; i < places.length; i++) {
      int row = RegionMeasures.pixel(positions.y()[i]);
      if (row >= rows.y() && row < rows.bottom()) {
        places[count++] = i;
      }
    }
    return Arrays.copyOf(places, count);
  }

  private List<Chunk> write(Regions frame, Rows rows) throws IOException {
    TableParts parts = table;
    List<List<Rows>> shares =
        frame.rows().stream().map(own -> own.y() == 0 ? List.of(rows) : List.<Rows>of()).toList();
    return frame
        .map(
            shares,
            (region, share) -> {
              ImageInfo image = region.source().info();
              return share.isEmpty()
                  ? List.<Chunk>of()
                  : List.of(
                      TableSink.writer(parts, region)
                          .writeAll(
                              share.get(0).positions().size(),
                              out -> encode(image, share.get(0), out)));
            })
        .get(0);
  }

  private static void encode(ImageInfo image, Rows rows, RowEncoder out) throws IOException {
    int count = rows.positions().size();
    ImageHead head = new ImageHead(image.file(), image.metadata().cards(), count);
    out.beginImage(head);
    for (int row = 0; row < count; row++) {
      encode(image, rows, row, out);
    }
    out.endImage(head);
  }

  private static void encode(ImageInfo image, Rows rows, int row, RowEncoder out)
      throws IOException {
    OnFrame positions = rows.positions();
    out.locate(positions.x()[row], positions.y()[row]);
    out.text(image.file());
    out.number(image.index());
    out.number(positions.ids()[row]);
    out.number(rows.mjd());
    out.number(positions.x()[row] + 1);
    out.number(positions.y()[row] + 1);
    int each = rows.values().length / positions.size();
    for (int i = 0; i < each; i++) {
      out.number(rows.values()[row * each + i]);
    }
  }

  /** Of the first aperture. */
  private List<String> points(Rows rows, double fluxScale) {
    List<String> points = new ArrayList<>();
    int each = Meter.valuesOf(settings);
    double scale = fluxScale > 0 ? fluxScale : 1;
    for (int id : plotted) {
      int row = Arrays.binarySearch(rows.positions().ids(), id);
      if (row >= 0) {
        double flux = scale * rows.values()[row * each];
        double error = scale * rows.values()[row * each + settings.radii().size()];
        boolean flagged = rows.values()[(row + 1) * each - 1] != 0;
        points.add(new LightCurves.Point(id, rows.mjd(), flux, error, flagged).text());
      }
    }
    return points;
  }
}
