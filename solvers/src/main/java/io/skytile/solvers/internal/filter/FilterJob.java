package io.skytile.solvers.internal.filter;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.RasterOperation;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.kernel.WindowSize;
import io.skytile.solvers.internal.median.MedianOperation;
import io.skytile.solvers.internal.output.ImageOperation;
import io.skytile.solvers.internal.output.ImageWriteJob;
import io.skytile.solvers.internal.raster.Images;
import io.skytile.solvers.internal.raster.OutputType;
import io.skytile.solvers.internal.raster.TileLoop;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Filters each input, into one file or a folder of them. */
public final class FilterJob implements Job {
  /**
   * What to filter, and where to write it.
   *
   * @param tile null for a size that suits the window
   */
  public record Request(
      List<InputFile> inputs, ImageTarget target, OutputType type, @Nullable TileSize tile) {}

  private final ImageWriteJob writing;
  private final Runnable warmUp;

  private FilterJob(Request request, ImageOperation operation, Runnable warmUp) throws IOException {
    ImageTarget target = request.target();
    this.writing =
        new ImageWriteJob(target.conf(), request.inputs(), target, operation, request.tile());
    this.warmUp = warmUp;
  }

  public static FilterJob of(RasterOperation filter, Request request) throws IOException {
    return new FilterJob(request, new Filtering(filter, request.type(), request.tile()), () -> {});
  }

  public static FilterJob median(WindowSize size, Request request) throws IOException {
    MedianOperation median = new MedianOperation(size, request.type(), request.tile());
    return new FilterJob(request, median, median::warmUp);
  }

  @Override
  public Workload workload() {
    return writing.workload();
  }

  @Override
  public void warmUp() {
    warmUp.run();
  }

  @Override
  public Optional<Outcome> finished() {
    return writing.finished();
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {

    return writing.run(engine);
  }

  private record Filtering(RasterOperation filter, OutputType type, @Nullable TileSize asked)
      implements ImageOperation {
    @Override
    public ImageSpec result(ImageInfo image) {
      return type.specOfFilter(image);
    }

    @Override
    public int haloRows() {
      return filter.haloRows();
    }

    @Override
    public void write(OpenRegion region, TileSize withoutHalo, RunWriter out) throws IOException {
      TileLoop.run(filter, Images.of(region), asked, result(region.reader().info()), out::write);
    }
  }
}
