package io.skytile.solvers.internal.demo;

import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.store.StagedOutput;
import io.skytile.formats.internal.table.TableFormat;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.extract.CatalogueSink;
import io.skytile.solvers.internal.extract.SyntheticSky;
import io.skytile.solvers.internal.extract.catalogue.ExtractSettings;
import io.skytile.solvers.internal.preview.PreviewJob;
import io.skytile.solvers.internal.preview.PreviewSettings;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Footprint;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Makes a few frames, extracts them, and draws the first with its sources. */
public final class DemoJob implements Job {
  private static final int FRAMES = 4;
  private static final Window FRAME = new Window(0, 0, 1024, 768);
  private static final int SOURCES_PER_FRAME = 250;
  private static final long TASK_HEAP_BYTES = 128 << 20;

  private final Configuration conf;
  private final @Nullable TileSize tile;
  private final List<Path> frames = new ArrayList<>();
  private final Path catalogue;
  private final Path picture;

  public DemoJob(Configuration conf, Path folder, boolean overwrite, @Nullable TileSize tile)
      throws IOException {
    this.conf = conf;
    this.tile = tile;
    this.catalogue = Locations.child(folder, "catalog.csv");
    this.picture = Locations.child(folder, "preview.png");
    StagedOutput.check(conf, catalogue, overwrite, List.of());
    StagedOutput.check(conf, picture, overwrite, List.of());
    for (int i = 0; i < FRAMES; i++) {
      frames.add(Locations.child(Locations.child(folder, "frames"), "frame-" + (i + 1) + ".fits"));
      StagedOutput.check(conf, frames.get(i), overwrite, List.of());
    }
  }

  @Override
  public Workload workload() {
    Footprint frame = new Footprint(FRAME.area() * Float.BYTES, Map.of());
    return new Workload(Collections.nCopies(FRAMES, frame), 1 + 1.0 / FRAMES, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    for (int i = 0; i < FRAMES; i++) {
      SyntheticSky sky = new SyntheticSky(FRAME.width(), FRAME.height(), SOURCES_PER_FRAME, i + 1);
      SyntheticFrames.write(conf, frames.get(i), FRAME, i, sky::render);
    }
    List<String> names = frames.stream().map(Path::toString).toList();
    Chain images = Chain.of(InputLister.list(names, conf));
    TableSink.Target target =
        new TableSink.Target(catalogue, TableFormat.CSV, true, "skytile demo");
    Outcome extracted =
        new CatalogueSink(
                conf, images, ExtractSettings.DEFAULT, tile, target, RunPolicy.plain(true))
            .job()
            .run(engine);
    new PreviewJob(
            names.get(0),
            ImageTarget.of(conf, picture.toString(), true),
            PreviewSettings.withCatalog(catalogue.toString()))
        .run(engine);
    return new Outcome(
        String.join(
            System.lineSeparator(),
            "Made " + FRAMES + " frames in " + ByteSources.displayName(frames.get(0).getParent()),
            extracted.summary(),
            "Drew the first frame and its sources in " + ByteSources.displayName(picture)),
        extracted.warnings(),
        extracted.skipped(),
        extracted.figures());
  }
}
