package io.skytile.benchmarks.raster;

import io.skytile.formats.TileKey;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.Tiles;
import io.skytile.solvers.internal.ops.OutputType;
import io.skytile.solvers.internal.ops.kernel.Mirror;
import io.skytile.tiling.Raster;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import scala.Tuple2;

/**
 * Combines images as one would without bundles. It has skytile's readers, kernels and parallel
 * writer; each image is read where its blocks lie, and shuffled once, in tiles of a megapixel. The
 * images must have one layout, so that their tiles are the same.
 */
final class JoinJob {
  private static final int TILE_PIXELS = 1 << 20;

  private JoinJob() {}

  static void run(
      JavaSparkContext spark, RasterOperation operation, List<InputFile> files, ImageTarget target)
      throws IOException {
    Configuration conf = target.conf();
    InputPlan plan = SplitPlanner.plan(files.subList(0, 1), ImageChoice.FIRST, 0, conf);
    ImageInfo image = plan.cutImages().get(0).image();
    ByRegion regions =
        new ByRegion(
            plan.splits().stream()
                .mapToInt(split -> Objects.requireNonNull(split.parts().get(0).rows()).y())
                .toArray());
    JavaPairRDD<Integer, float[][]> joined =
        tiles(spark, files.get(0), image, operation).mapValues(tile -> new float[][] {tile});
    for (InputFile file : files.subList(1, files.size())) {
      joined =
          joined
              .join(tiles(spark, file, image, operation), regions)
              .mapValues(pair -> ArrayUtils.add(pair._1(), pair._2()));
    }
    ImageSpec spec =
        ImageSpec.like(OutputType.DEFAULT.of(image, operation.bands(1), image.metadata()));
    Broadcast<SerializableConfiguration> shipped =
        spark.broadcast(new SerializableConfiguration(conf));
    try (StagedOutput staged =
        StagedOutput.begin(conf, Locations.resolve(target.text(), conf), true)) {
      ImageOutput output = ImageOutput.create(staged, spec);
      output.assemble(
          conf,
          joined
              .mapPartitions(
                  tiles ->
                      List.of(write(tiles, operation, output, shipped.value().value())).iterator())
              .collect());
      staged.commit();
    }
  }

  /** Each tile's samples with its halo, under the number of its first row. */
  private static JavaPairRDD<Integer, float[]> tiles(
      JavaSparkContext spark, InputFile file, ImageInfo image, RasterOperation operation) {
    TileSize size = new TileSize(image.width(), TILE_PIXELS / image.width());
    return Tiles.read(spark, size, operation.haloRows(), file.entry().path().toString())
        .mapToPair(tile -> mirrored(tile._1(), tile._2(), operation));
  }

  private static Tuple2<Integer, float[]> mirrored(
      TileKey key, Raster raster, RasterOperation operation) {
    Window core = key.tile().core();
    Window around = Mirror.around(core, operation.haloColumns(), operation.haloRows());
    if (around.equals(raster.window())) {
      return new Tuple2<>(core.y(), raster.samples());
    }
    Raster padded = Raster.allocate(around, 1);
    Mirror.pad(raster, key.bounds(), padded);
    return new Tuple2<>(core.y(), padded.samples());
  }

  private static Receipt write(
      Iterator<Tuple2<Integer, float[][]>> joined,
      RasterOperation operation,
      ImageOutput output,
      Configuration conf)
      throws IOException {
    ImageSpec spec = output.spec();
    List<Tuple2<Window, float[][]>> tiles = new ArrayList<>();
    joined.forEachRemaining(
        tile -> {
          int rows = tile._2()[0].length / (spec.width() + 2 * operation.haloColumns());
          Window core = new Window(0, tile._1(), spec.width(), rows - 2 * operation.haloRows());
          tiles.add(new Tuple2<>(core, tile._2()));
        });
    tiles.sort(Comparator.comparingInt(tile -> tile._1().y()));
    int bottom = tiles.get(tiles.size() - 1)._1().bottom();
    float[] results = new float[TILE_PIXELS * spec.bands()];
    int top = tiles.get(0)._1().y();
    try (RunWriter out = output.open(conf, top, bottom - top)) {
      for (Tuple2<Window, float[][]> tile : tiles) {
        Window around = Mirror.around(tile._1(), operation.haloColumns(), operation.haloRows());
        Raster result = new Raster(tile._1(), spec.bands(), results);
        operation.apply(
            Arrays.stream(tile._2()).map(samples -> new Raster(around, 1, samples)).toList(),
            result);
        out.write(result);
      }
      return out.finish();
    }
  }

  /** Keeps a region's tiles together, so that each task writes one run of rows. */
  private static final class ByRegion extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int[] firstRows;

    ByRegion(int[] firstRows) {
      this.firstRows = firstRows;
    }

    @Override
    public int numPartitions() {
      return firstRows.length;
    }

    @Override
    public int getPartition(Object row) {
      int found = Arrays.binarySearch(firstRows, (Integer) row);
      return found >= 0 ? found : -found - 2;
    }
  }
}
