package io.skytile.formats;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.plan.PartRecordReader;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.jspecify.annotations.Nullable;

/** Reads a split's tiles with their halos, by position. */
final class TileRecordReader extends RecordReader<TileKey, TileWritable> {
  private final PartRecordReader parts;
  private final @Nullable TileSize size;
  private final int halo;
  private final @Nullable String format;
  private Iterator<Tile> tiles = Collections.emptyIterator();
  private @Nullable ImageReader reader;
  private TileKey key = new TileKey();
  private TileWritable value = new TileWritable();

  TileRecordReader(
      InputSplit split,
      TaskAttemptContext context,
      @Nullable TileSize size,
      int halo,
      @Nullable String format) {
    this.parts = new PartRecordReader(split, context);
    this.size = size;
    this.halo = halo;
    this.format = format;
  }

  @Override
  public void initialize(InputSplit split, TaskAttemptContext context) {}

  @Override
  public boolean nextKeyValue() throws IOException {
    if (!tiles.hasNext()) {
      if (!parts.nextKeyValue()) {
        return false;
      }
      open(parts.getCurrentValue());
    }
    Tile tile = tiles.next();
    ImageInfo image = Objects.requireNonNull(reader).info();
    key = new TileKey(image.file(), image.index(), image.bounds(), tile);
    value = new TileWritable(reader.read(tile.padded()));
    return true;
  }

  private void open(PartReader part) throws IOException {
    ImageInfo image = part.images().get(0);
    String found = part.file().format().name();
    if (format != null && !format.equals(found)) {
      throw new BadInputException(
          image.file(),
          "it is " + found + ", not " + format,
          "Use ImageInputFormat, which reads every format.");
    }
    reader = part.file().reader(image);
    Window rows = Objects.requireNonNullElse(part.part().rows(), image.bounds());
    TileSize cores = size != null ? size : TileGrid.defaultSize(image.width(), image.bands());
    tiles = new TileGrid(image.bounds(), rows, cores, halo, halo).iterator();
  }

  @Override
  public TileKey getCurrentKey() {
    return key;
  }

  @Override
  public TileWritable getCurrentValue() {
    return value;
  }

  @Override
  public float getProgress() {
    return parts.getProgress();
  }

  @Override
  public void close() throws IOException {
    parts.close();
  }
}
