package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.ImageReader;
import io.skytile.formats.internal.input.InputPlan.CutImage;
import io.skytile.formats.internal.input.OpenRegion;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The regions of an image that spans several splits, each worked on by a task near its block. */
public final class FileRegions implements Regions {
  private static final ThreadLocal<SoftReference<RegionWork.Workspace>> WORKSPACE =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

  private final CutImage cut;
  private final SplitTasks tasks;
  private final @Nullable TileSize tile;

  /** Takes the tasks over the image's splits. */
  public FileRegions(CutImage cut, SplitTasks tasks, @Nullable TileSize tile) {
    this.cut = cut;
    this.tasks = tasks;
    this.tile = tile;
  }

  /** The work on a region of a file, in the calling thread's buffers. */
  public static RegionWork work(OpenRegion region, @Nullable TileSize tile) {
    RegionWork.Workspace workspace = WORKSPACE.get().get();
    if (workspace == null) {
      workspace = new RegionWork.Workspace();
      WORKSPACE.set(new SoftReference<>(workspace));
    }
    ImageReader reader = region.reader();
    return new RegionWork(
        reader.info().bounds(),
        (window, out) -> reader.read(window, 0, 1, out),
        region.rows(),
        tile,
        workspace);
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
  public <I, R> List<R> map(List<I> inputs, Step<I, R> step) {
    TileSize size = tile;
    return tasks.collect(
        inputs, (part, input) -> step.apply(work(part.open(part.images().get(0)), size), input));
  }
}
