package io.skytile.solvers;

import io.skytile.formats.ImageInputFormat;
import io.skytile.formats.TileKey;
import io.skytile.formats.TileWritable;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Images as an RDD of tiles, in partitions that prefer the hosts of their blocks.
 *
 * <p>An input is a file, a folder, a glob or an {@code @list}, as on the command line. Each raster
 * is its own array, and may be cached or collected.
 */
public final class Tiles {
  /** The largest size that a configuration can hold. */
  private static final TileSize ANY_FRAME = new TileSize(999_999_999, 999_999_999);

  private Tiles() {}

  /** Tiles whose cores are at most {@code size}, with {@code halo} pixels around them. */
  public static JavaPairRDD<TileKey, Raster> read(
      JavaSparkContext spark, TileSize size, int halo, String... inputs) {
    return read(spark, new Configuration(spark.hadoopConfiguration()), size, halo, inputs);
  }

  private static JavaPairRDD<TileKey, Raster> read(
      JavaSparkContext spark, Configuration conf, TileSize size, int halo, String... inputs) {
    ImageInputFormat.setTileSize(conf, size);
    ImageInputFormat.setHalo(conf, halo);
    ImageInputFormat.setInputs(conf, inputs);
    return spark
        .newAPIHadoopRDD(conf, ImageInputFormat.class, TileKey.class, TileWritable.class)
        .mapValues(TileWritable::raster);
  }

  /** One tile for each file's image, which must fit a task's memory. Lists the files now. */
  public static JavaPairRDD<TileKey, Raster> readFrames(JavaSparkContext spark, String... inputs)
      throws IOException {
    Configuration conf = new Configuration(spark.hadoopConfiguration());
    conf.setLong(SplitPlanner.WHOLE_BYTES, Long.MAX_VALUE);
    JavaPairRDD<TileKey, Raster> frames = read(spark, conf, ANY_FRAME, 0, inputs);
    frames.partitions();
    return frames;
  }
}
