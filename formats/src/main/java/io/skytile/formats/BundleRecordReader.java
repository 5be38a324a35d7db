package io.skytile.formats;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.plan.ImageSplit;
import io.skytile.formats.internal.plan.OpenFiles;
import io.skytile.formats.internal.plan.Part;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** Reads the tiles of one bundle's region. */
final class BundleRecordReader extends RecordReader<TileKey, BundleWritable> {
  /** How many bands' worth of a default tile one record holds. */
  private static final int DEFAULT_TILES = 4;

  private final ImageSplit region;
  private final OpenFiles files;
  private final List<ImageSource> bundle = new ArrayList<>();
  private List<Tile> tiles = List.of();
  private int next;
  private TileKey key = new TileKey();
  private BundleWritable value = new BundleWritable();

  BundleRecordReader(InputSplit split, Configuration conf) {
    region = (ImageSplit) split;
    files = new OpenFiles(conf);
  }

  @Override
  public void initialize(InputSplit split, TaskAttemptContext context) throws IOException {
    for (Part part : region.parts()) {
      bundle.add(files.source(part.path(), files.images(part).get(0)));
    }
    ImageInfo first = bundle.get(0).info();
    TileSize size = ImageInputFormat.tileSize(context.getConfiguration());
    if (size == null) {
      int bands = bundle.stream().mapToInt(image -> image.info().bands()).sum();
      size = TileGrid.defaultSize(first.width(), Math.max(1, bands / DEFAULT_TILES));
    }
    int halo = ImageInputFormat.halo(context.getConfiguration());
    tiles = new TileGrid(first.bounds(), region.region().rows(), size, halo, halo);
  }

  @Override
  public boolean nextKeyValue() throws IOException {
    if (next == tiles.size()) {
      return false;
    }
    Tile tile = tiles.get(next++);
    ImageInfo first = bundle.get(0).info();
    List<Raster> rasters = new ArrayList<>();
    for (int image = 0; image < bundle.size(); image++) {
      rasters.add(bundle.get(image).read(tile.padded()));
    }
    key = new TileKey(first.file(), first.index(), first.bounds(), tile);
    value = new BundleWritable(rasters);
    return true;
  }

  @Override
  public TileKey getCurrentKey() {
    return key;
  }

  @Override
  public BundleWritable getCurrentValue() {
    return value;
  }

  @Override
  public float getProgress() {
    return tiles.isEmpty() ? 0 : (float) next / tiles.size();
  }

  @Override
  public void close() throws IOException {
    files.close();
  }
}
