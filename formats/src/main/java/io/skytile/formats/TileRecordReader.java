package io.skytile.formats;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.jspecify.annotations.Nullable;

/** Reads a split's tiles with their halos, with one file open at a time. */
final class TileRecordReader extends RecordReader<TileKey, TileWritable> {
  private final List<Part> parts;
  private final OpenFiles files;
  private final @Nullable TileSize size;
  private final int halo;
  private final @Nullable String format;
  private int opened;
  private Iterator<Tile> tiles = Collections.emptyIterator();
  private @Nullable ImageSource source;
  private TileKey key = new TileKey();
  private TileWritable value = new TileWritable();

  TileRecordReader(
      InputSplit split,
      TaskAttemptContext context,
      @Nullable TileSize size,
      int halo,
      @Nullable String format) {
    this.parts = ((ImageSplit) split).parts();
    this.files = new OpenFiles(context.getConfiguration());
    this.size = size;
    this.halo = halo;
    this.format = format;
  }

  @Override
  public void initialize(InputSplit split, TaskAttemptContext context) {}

  @Override
  public boolean nextKeyValue() throws IOException {
    if (!tiles.hasNext()) {
      files.close();
      if (opened == parts.size()) {
        return false;
      }
      open(parts.get(opened++));
    }
    Tile tile = tiles.next();
    ImageInfo image = Objects.requireNonNull(source).info();
    key = new TileKey(image.file(), image.index(), image.bounds(), tile);
    value = new TileWritable(source.read(tile.padded()));
    return true;
  }

  private void open(Part part) throws IOException {
    ImageInfo image = files.images(part).get(0);
    String found = files.file(part.path()).format().name();
    if (format != null && !format.equals(found)) {
      throw new BadInputException(
          image.file(),
          "it is " + found + ", not " + format,
          "Use ImageInputFormat, which reads every format.");
    }
    source = files.source(part.path(), image);
    TileSize cores = size != null ? size : TileGrid.defaultSize(image.width(), image.bands());
    Window rows = Objects.requireNonNullElse(part.rows(), image.bounds());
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
    return parts.isEmpty() ? 1 : (tiles.hasNext() ? opened - 1f : opened) / parts.size();
  }

  @Override
  public void close() throws IOException {
    files.close();
  }
}
