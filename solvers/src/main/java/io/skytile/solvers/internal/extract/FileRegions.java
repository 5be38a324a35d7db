package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.InputPlan.CutImage;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** The regions of an image that spans several splits, each worked on by a task near its block. */
final class FileRegions implements Regions {
  private static final ThreadLocal<SoftReference<RegionWork.Workspace>> WORKSPACE =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

  /** A step that also needs its task's reader, for the job's configuration. */
  interface PartStep<I, R> extends Serializable {
    R apply(PartReader part, RegionWork region, I input) throws IOException;
  }

  private final CutImage cut;
  private final SplitTasks tasks;
  private final @Nullable TileSize tile;
  private final MapSettings maps;

  /** Takes the tasks over the image's splits. */
  FileRegions(CutImage cut, SplitTasks tasks, @Nullable TileSize tile, MapSettings maps) {
    this.maps = maps;
    this.cut = cut;
    this.tasks = tasks;
    this.tile = tile;
  }

  /**
   * The size up to which an image is not cut: reading a second block from afar costs less than the
   * further passes over a cut image.
   */
  static long wholeBytes(List<InputFile> inputs) {
    return 2 * inputs.stream().mapToLong(input -> input.entry().blockSize()).min().orElse(0);
  }

  /** How often a job goes over its bytes, on average, if it goes so often over cut images. */
  static double passes(InputPlan plan, int overCutImages) {
    double all = plan.footprints().stream().mapToLong(Footprint::bytes).sum();
    double packed = plan.packed().stream().mapToLong(split -> split.footprint().bytes()).sum();
    return (packed + overCutImages * (all - packed)) / Math.max(1, all);
  }

  /** The work on a region of a file, in the calling thread's buffers. */
  static RegionWork work(OpenRegion region, @Nullable TileSize tile) {
    ImageReader reader = region.reader();
    return new RegionWork(
        reader.info().bounds(),
        (window, out) -> reader.read(window, 0, 1, out),
        null,
        region.rows(),
        tile,
        workspace());
  }

  /** The same for a frame with its companions. */
  static RegionWork work(FramePixels pixels, Window image, Window rows, @Nullable TileSize tile) {
    return new RegionWork(image, pixels, pixels.flags(), rows, tile, workspace());
  }

  private static RegionWork.Workspace workspace() {
    RegionWork.Workspace workspace = WORKSPACE.get().get();
    if (workspace == null) {
      workspace = new RegionWork.Workspace();
      WORKSPACE.set(new SoftReference<>(workspace));
    }
    return workspace;
  }

  @Override
  public Window image() {
    return cut.image().bounds();
  }

  @Override
  public List<Window> rows() {
    return cut.splits().stream()
        .map(split -> Objects.requireNonNull(split.parts().get(0).rows()))
        .toList();
  }

  @Override
  public <I, R> List<R> map(List<I> inputs, Step<I, R> step) throws BadInputException {
    return mapParts(inputs, (part, region, input) -> step.apply(region, input));
  }

  <I, R> List<R> mapParts(List<I> inputs, PartStep<I, R> step) throws BadInputException {
    TileSize size = tile;
    MapSettings companions = maps;
    try {
      return tasks.collect(
          inputs,
          (part, input) -> {
            ImageInfo image = part.images().get(0);
            Window rows = Objects.requireNonNull(part.part().rows());
            try (FramePixels pixels = new FramePixels(part, image, companions)) {
              return step.apply(part, work(pixels, image.bounds(), rows, size), input);
            }
          });
    } catch (Exception failure) {
      // Spark throws its checked exception undeclared, around the task's own.
      BadInputException bad = ExceptionUtils.throwableOfType(failure, BadInputException.class);
      if (bad != null) {
        throw bad;
      }
      throw failure;
    }
  }
}
