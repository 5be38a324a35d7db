package io.skytile.solvers.internal.extract;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.InputPlan.CutImage;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageSink;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.ImageWrites;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.Job;
import io.skytile.solvers.internal.Outcome;
import io.skytile.solvers.internal.SideBySide;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.TaskMeter;
import io.skytile.solvers.internal.background.MeshSettings;
import io.skytile.solvers.internal.background.SkyModel;
import io.skytile.solvers.internal.background.Surface;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.output.ImageWriteJob;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.internal.grid.TileGrid;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Writes each input's sky map, noise map, or the image less its sky. */
public final class BackgroundJob implements Job {
  /** What to write. */
  public enum Product {
    SKY,
    RMS,
    SUBTRACTED
  }

  private static final long TASK_HEAP_BYTES = 256 << 20;

  private final Configuration conf;
  private final Product product;
  private final MeshSettings mesh;
  private final @Nullable TileSize tile;
  private final ImageResults results;
  private final InputPlan plan;

  public BackgroundJob(
      List<InputFile> inputs,
      ImageTarget target,
      Product product,
      MeshSettings mesh,
      @Nullable TileSize tile)
      throws IOException {
    this.conf = target.conf();
    this.product = product;
    this.mesh = mesh;
    this.tile = tile;
    this.results = target.results(inputs, inputs);
    this.plan = ImageWriteJob.plan(results, inputs, FileRegions.wholeBytes(inputs));
  }

  @Override
  public Workload workload() {
    return new Workload(plan.footprints(), FileRegions.passes(plan, 2), TASK_HEAP_BYTES, 0);
  }

  @Override
  public Optional<Outcome> finished() {
    return ImageWriteJob.ifCurrent(results, plan.notes());
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    try (ImageWrites writes = results.begin()) {
      Painter painter = new Painter(spark.broadcast(writes.sink()), product, mesh, tile);
      SplitTasks.stream(
          spark,
          conf,
          plan.packed(),
          SplitTasks.eachPart(part -> painter.paint(part, null)),
          (split, runs) -> writes.add(runs));
      SideBySide.forEach(plan.cutImages(), cut -> writes.add(paintCut(spark, cut, painter)));
      writes.commit();
      return ImageWriteJob.outcome(results, plan.notes());
    }
  }

  private List<Written> paintCut(JavaSparkContext spark, CutImage cut, Painter painter)
      throws IOException {
    SplitTasks tasks = new SplitTasks(spark, conf, cut.splits());
    try {
      SkyModel model = Extraction.sky(new FileRegions(cut, tasks, tile, MapSettings.NONE), mesh);
      return tasks.collect(part -> painter.paint(part, model));
    } catch (BadInputException bad) {
      return List.of(Written.skipped(cut.input(), bad));
    }
  }

  private record Painter(
      Broadcast<ImageSink> sink, Product product, MeshSettings mesh, @Nullable TileSize tile)
      implements Serializable {
    /** Writes a part's rows. Without a model the part is a whole image, and gives its own. */
    Written paint(PartReader part, @Nullable SkyModel known) throws IOException {
      int input = part.part().input();
      try {
        ImageInfo image = part.images().get(0);
        if (image.bands() != 1) {
          throw new BadInputException(
              image.file(),
              "it has " + image.bands() + " bands, and a background is of one",
              "Save one band as an image of its own.");
        }
        OpenRegion region = part.open(image);
        SkyModel model =
            known != null
                ? known
                : Extraction.sky(Regions.of(FileRegions.work(region, tile)), mesh);
        ImageSpec spec = ImageSpec.floatsLike(image);
        RunWriter.Tiles tiles = out -> paintTiles(region, model, spec, out);
        return sink.value()
            .write(part.configuration(), input, spec, region.rows(), tiles)
            .withNotes(part.notes());
      } catch (BadInputException bad) {
        TaskMeter.noteSkipped(bad);
        return sink.value().skip(input, bad);
      }
    }

    private void paintTiles(OpenRegion region, SkyModel model, ImageSpec spec, RunWriter out)
        throws IOException {
      Surface surface = product == Product.RMS ? model.rmsSurface() : model.skySurface();
      TileSize size =
          RunWriter.fitting(tile != null ? tile : TileGrid.defaultSize(spec.width(), 1), spec);
      for (Tile each : new TileGrid(spec.bounds(), region.rows(), size, 0, 0)) {
        out.write(
            product == Product.SUBTRACTED
                ? surface.subtractFrom(region.reader().read(each.core()))
                : surface.evaluate(each.core()));
      }
    }
  }
}
