package io.skytile.formats.statistics;

import io.skytile.formats.TileKey;
import io.skytile.formats.TileWritable;
import io.skytile.formats.internal.image.decode.Statistics;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import java.io.IOException;
import org.apache.hadoop.mapreduce.Mapper;

/** Summarises a tile's core, under the key of its whole image. */
final class TileMapper extends Mapper<TileKey, TileWritable, TileKey, Summary> {
  @Override
  protected void map(TileKey key, TileWritable tile, Context context)
      throws IOException, InterruptedException {
    Raster raster = tile.raster();
    Tile whole = new Tile(key.bounds(), key.bounds());
    context.write(
        new TileKey(key.file(), key.image(), key.bounds(), whole),
        new Summary(raster.bands(), Statistics.of(raster, key.tile().core())));
  }
}
