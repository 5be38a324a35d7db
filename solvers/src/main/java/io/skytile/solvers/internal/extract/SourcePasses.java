package io.skytile.solvers.internal.extract;

import io.skytile.formats.internal.plan.CompanionFile;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.extract.detect.DetectionImage;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.ops.background.PixelCache;
import io.skytile.solvers.internal.run.RegionInTask;
import io.skytile.solvers.internal.run.Regions;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The passes of an extraction over a source, with its weights, mask and flags. */
record SourcePasses(Regions frame, @Nullable TileSize tile, ExtractSettings settings)
    implements FramePasses {
  private static final ThreadLocal<SoftReference<RegionWork.Workspace>> WORKSPACE =
      ThreadLocal.withInitial(() -> new SoftReference<>(null));

  /** A step that also needs its task, to write there. */
  interface TaskStep<I, R> extends Serializable {
    R apply(RegionInTask task, RegionWork region, I input) throws IOException;
  }

  @Override
  public Window image() {
    return frame.info().bounds();
  }

  @Override
  public List<Window> rows() {
    return frame.rows();
  }

  @Override
  public <I, R> List<R> map(List<I> inputs, Step<I, R> step) throws IOException {
    return mapInTasks(inputs, (task, region, input) -> step.apply(region, input));
  }

  <I, R> List<R> mapInTasks(List<I> inputs, TaskStep<I, R> step) throws IOException {
    TileSize size = tile;
    MapSettings companions = settings.maps();
    boolean localNoise = settings.localNoise();
    return frame.map(
        inputs,
        (task, input) ->
            step.apply(
                task,
                task.keep(RegionWork.class, () -> work(task, size, companions, localNoise)),
                input));
  }

  private static RegionWork work(
      RegionInTask task, @Nullable TileSize tile, MapSettings maps, boolean localNoise)
      throws IOException {
    FrameImage image = FrameImage.of(task);
    PixelCache.Source pixels = FramePixels.of(image, maps.weights(), localNoise, maps.mask());
    CompanionFile flags = image.companion("flag image", maps.flags());
    RegionWork work =
        new RegionWork(
            task.source().info().bounds(),
            pixels,
            flags == null ? null : flags::readIntegers,
            task.rows(),
            tile,
            workspace());
    DetectionImage detection = maps.detection();
    if (detection != null) {
      work.detectOn(
          FramePixels.of(
              image.detectionImage(detection.name()),
              detection.weights(),
              detection.localNoise(),
              maps.mask()),
          tile);
    }
    return work;
  }

  private static RegionWork.Workspace workspace() {
    RegionWork.Workspace workspace = WORKSPACE.get().get();
    if (workspace == null) {
      workspace = new RegionWork.Workspace();
      WORKSPACE.set(new SoftReference<>(workspace));
    }
    return workspace;
  }
}
