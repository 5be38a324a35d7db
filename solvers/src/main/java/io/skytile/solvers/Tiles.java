package io.skytile.solvers;

import io.skytile.formats.ImageInputFormat;
import io.skytile.formats.TileKey;
import io.skytile.formats.TileWritable;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.Part;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.plan.PlannedInputFormat;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Images as an RDD of tiles, in partitions that prefer the hosts of their blocks.
 *
 * <p>An input is a file, a folder, a glob or an {@code @list}, as on the command line. Each raster
 * is its own array, and may be cached or collected.
 */
public final class Tiles {
  private Tiles() {}

  /** Tiles whose cores are at most {@code size}, with {@code halo} pixels around them. */
  public static JavaPairRDD<TileKey, Raster> read(
      JavaSparkContext spark, TileSize size, int halo, String... inputs) {
    Configuration conf = new Configuration(spark.hadoopConfiguration());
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
    Configuration conf = spark.hadoopConfiguration();
    InputPlan plan =
        SplitPlanner.plan(
            InputLister.list(List.of(inputs), conf), ImageChoice.FIRST, Long.MAX_VALUE, conf);
    return spark
        .newAPIHadoopRDD(
            PlannedInputFormat.serving(plan.splits(), conf),
            PlannedInputFormat.class,
            Part.class,
            PartReader.class)
        .mapToPair(part -> frame(part._2()));
  }

  private static Tuple2<TileKey, Raster> frame(PartReader part) throws IOException {
    ImageInfo image = part.images().get(0);
    Window all = image.bounds();
    return new Tuple2<>(
        new TileKey(image.file(), image.index(), all, new Tile(all, all)),
        part.file().reader(image).read(all));
  }
}
