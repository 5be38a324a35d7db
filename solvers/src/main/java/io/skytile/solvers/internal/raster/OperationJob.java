package io.skytile.solvers.internal.raster;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.BundleReader;
import io.skytile.formats.internal.write.ImageSink;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Runs a user's own operation on one bundle. */
public final class OperationJob implements Job {
  private final RasterOperation operation;
  private final BundleTasks tasks;

  private OperationJob(RasterOperation operation, BundleTasks tasks) {
    this.operation = operation;
    this.tasks = tasks;
  }

  public static OperationJob of(
      RasterOperation operation, List<InputFile> inputs, ImageTarget target) throws IOException {
    if (operation.haloColumns() < 0 || operation.haloRows() < 0) {
      throw new IllegalArgumentException("An operation's halo must not be negative");
    }
    return new OperationJob(
        operation,
        new BundleTasks(
            Bundles.one(inputs),
            target,
            operation.haloRows(),
            (name, images) -> spec(operation, images.get(0))));
  }

  /** Computes and writes one region of a bundle. */
  public static Written write(
      RasterOperation operation,
      BundleReader bundle,
      @Nullable TileSize tile,
      ImageSpec spec,
      ImageSink sink)
      throws IOException {
    return sink.write(
        bundle.configuration(),
        bundle.number(),
        spec,
        bundle.rows(),
        out -> TileLoop.run(operation, Images.of(bundle), tile, spec, out::write));
  }

  @Override
  public Workload workload() {
    return tasks.workload(1);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    RasterOperation shipped = operation;
    return tasks.write(
        spark,
        (bundle, sink) ->
            write(shipped, bundle, null, spec(shipped, bundle.reader(0).info()), sink));
  }

  private static ImageSpec spec(RasterOperation operation, ImageInfo first) {
    int bands = operation.bands(first.bands());
    Metadata metadata = first.metadata();
    return OutputType.DEFAULT.spec(
        first, bands, bands == first.bands() ? metadata.unscaled() : metadata.withoutBands());
  }
}
