package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.encode.ImageEncoder.EncodedRun;
import io.skytile.formats.internal.image.encode.ImageEncoder.RunEncoder;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * Writes a full-width run of rows from tiles in raster order, each with all bands. Full-width tiles
 * pass straight through; narrower ones wait until their row of tiles is whole.
 */
public final class RunWriter implements Closeable {
  private static final long MAX_WAITING_BYTES = 64 << 20;

  private final String name;
  private final ImageSpec spec;
  private final Window run;
  private final RunSink sink;
  private final RunEncoder encoder;
  private final SamplePacker packer;
  private final int stripRows;
  private final int sampleBytes;
  private final int rowBytes;
  private final byte[] strip;
  private final ImageEncoder.Sink countingSink = this::countAndWrite;
  private byte[] tileRow = new byte[0];
  private byte[] copied = new byte[0];
  private int tileRowHeight;
  private int nextColumn;
  private int nextRow;
  private long written;

  public RunWriter(String name, ImageSpec spec, Window run, ImageEncoder format, RunSink sink)
      throws IOException {
    this.name = name;
    this.spec = spec;
    this.run = run;
    this.sink = sink;
    this.packer = new SamplePacker(name, spec.encoding());
    this.stripRows = format.stripRows();
    this.sampleBytes = spec.encoding().type().bytes();
    this.rowBytes = Math.toIntExact(spec.bandRowBytes());
    this.strip = new byte[Math.toIntExact((long) rowBytes * stripRows * spec.bands())];
    this.nextRow = run.y();
    this.encoder = format.open(run.y(), run.height());
  }

  /** A tile size, made lower if a waiting row of such tiles would take too much memory. */
  public static TileSize fitting(TileSize tile, ImageSpec spec) {
    long rows = MAX_WAITING_BYTES / (spec.bandRowBytes() * spec.bands());
    return tile.width() >= spec.width() || tile.height() <= rows
        ? tile
        : new TileSize(tile.width(), (int) Math.max(1, rows));
  }

  /** Fills the run with the stored samples of as many full-width rows of another image. */
  public void copy(ImageSource source, Window rows, TileSize size) throws IOException {
    for (Tile tile : new TileGrid(rows, rows, size, 0, 0)) {
      copy(source, tile.core(), run.y() - rows.y());
    }
  }

  /** Writes a tile with the stored samples that another image has in the same place. */
  public void copyTile(ImageSource source, Window tile) throws IOException {
    copy(source, tile, 0);
  }

  private void copy(ImageSource source, Window tile, int rowsDown) throws IOException {
    // Copying needs no halo, so a huge tile would gain nothing.
    long mostRows = Math.max(1, MAX_WAITING_BYTES / ((long) rowBytes * spec.bands()));
    int step = (int) Math.min(tile.height(), mostRows);
    for (int y = tile.y(); y < tile.bottom(); y += step) {
      Window part = new Window(tile.x(), y, tile.width(), Math.min(step, tile.bottom() - y));
      int length = Math.toIntExact(part.area() * spec.bands() * sampleBytes);
      copied = copied.length < length ? new byte[length] : copied;
      source.readStored(part, 0, spec.bands(), copied);
      writeStored(new Window(part.x(), y + rowsDown, part.width(), part.height()), copied);
    }
  }

  /** Writes physical values; NaN is missing. Integers are rounded, and clipped to their range. */
  public void write(Raster tile) throws IOException {
    write(tile, tile.window());
  }

  /** Writes the {@code core} of a raster that may also hold a halo. */
  public void write(Raster raster, Window core) throws IOException {
    if (raster.bands() != spec.bands() || !raster.window().contains(core)) {
      throw new IllegalArgumentException(
          "%s needs %d band(s) of %s, not %d of %s"
              .formatted(name, spec.bands(), core, raster.bands(), raster.window()));
    }
    accept(
        core,
        (band, y, out, at) ->
            packer.pack(raster.samples(), raster.index(core.x(), y, band), core.width(), out, at));
  }

  /** Writes physical values in double precision, band after band and row after row. */
  public void write(Window tile, double[] values) throws IOException {
    int width = tile.width();
    accept(
        tile,
        (band, y, out, at) ->
            packer.pack(values, (band * tile.height() + y - tile.y()) * width, width, out, at));
  }

  /** Writes little-endian samples of the output's type, band after band and row after row. */
  public void writeStored(Window tile, byte[] samples) throws IOException {
    int length = tile.width() * sampleBytes;
    accept(
        tile,
        (band, y, out, at) ->
            System.arraycopy(
                samples, (band * tile.height() + y - tile.y()) * length, out, at, length));
  }

  private void accept(Window tile, Rows rows) throws IOException {
    if (tile.x() != nextColumn
        || tile.y() != nextRow
        || !run.contains(tile)
        || (nextColumn > 0 && tile.height() != tileRowHeight)) {
      throw new IllegalArgumentException(
          "The tiles of %s must come in raster order: %s does not continue at (%d, %d)"
              .formatted(name, tile, nextColumn, nextRow));
    }
    if (tile.width() == spec.width()) {
      encode(tile.height(), rows);
    } else {
      hold(tile, rows);
    }
  }

  private void hold(Window tile, Rows rows) throws IOException {
    int height = tile.height();
    int size = Math.toIntExact((long) rowBytes * height * spec.bands());
    tileRow = SampleBytes.atLeast(tileRow, size);
    for (int band = 0; band < spec.bands(); band++) {
      for (int row = 0; row < height; row++) {
        int at = (band * height + row) * rowBytes + tile.x() * sampleBytes;
        rows.copy(band, tile.y() + row, tileRow, at);
      }
    }
    tileRowHeight = height;
    nextColumn = tile.right() % spec.width();
    if (nextColumn == 0) {
      encode(
          height,
          (band, y, out, at) ->
              System.arraycopy(
                  tileRow, (band * height + y - tile.y()) * rowBytes, out, at, rowBytes));
    }
  }

  private void encode(int count, Rows rows) throws IOException {
    for (int end = nextRow + count; nextRow < end; nextRow++) {
      int row = nextRow % stripRows;
      int top = nextRow - row;
      int height = Math.min(stripRows, spec.height() - top);
      for (int band = 0; band < spec.bands(); band++) {
        rows.copy(band, nextRow, strip, (band * height + row) * rowBytes);
      }
      if (row == height - 1) {
        encoder.encode(top, height, strip, countingSink);
      }
    }
  }

  private void countAndWrite(int plane, byte[] bytes, int offset, int length)
      throws OutputException {
    try {
      sink.write(plane, bytes, offset, length);
      written += length;
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  /** Ends the run, all of whose tiles must have been written. */
  public Receipt finish() throws IOException {
    if (nextRow != run.bottom() || (nextRow % stripRows != 0 && nextRow != spec.height())) {
      throw new IllegalStateException(run + " of " + name + " stops short at row " + nextRow);
    }
    try {
      long[] index = encoder.finish(countingSink);
      Receipt receipt =
          new Receipt(new EncodedRun(run.y(), run.height(), written, index), sink.finish());
      sink.close();
      return receipt;
    } catch (IOException failure) {
      throw OutputException.of(name, failure);
    }
  }

  @Override
  public void close() throws IOException {
    Closing.all(List.<Closeable>of(encoder::close, sink));
  }

  /** A tile's rows as stored samples. */
  private interface Rows {
    void copy(int band, int y, byte[] out, int at) throws OutputException;
  }

  /** Computes a run's tiles. */
  public interface Tiles {
    void writeTo(RunWriter out) throws IOException;
  }
}
