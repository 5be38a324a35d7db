package io.skytile.solvers.internal.preview;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.plan.InputPlan;
import io.skytile.formats.internal.plan.OpenRegion;
import io.skytile.formats.internal.plan.PartReader;
import io.skytile.formats.internal.plan.SplitPlanner;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.table.TableReader;
import io.skytile.formats.internal.tiff.TiffFile;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.formats.internal.write.ImageWrites;
import io.skytile.formats.internal.write.Written;
import io.skytile.solvers.internal.SplitTasks;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.spark.SparkEngine;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Tasks reduce their regions of an image; the driver stretches what is left, and writes a PNG. */
public final class PreviewJob implements Job {
  private static final long TASK_HEAP_BYTES = 160 << 20;

  private final Configuration conf;
  private final PreviewSettings settings;
  private final ImageResults results;
  private final InputPlan plan;
  private final ImageInfo image;
  private final View view;
  private final @Nullable Outlines outlines;
  private final List<String> warnings = new ArrayList<>();

  /** Plans the picture of one image, and reads the catalogue. */
  public PreviewJob(String input, ImageTarget target, PreviewSettings settings) throws IOException {
    this.conf = target.conf();
    this.settings = settings;
    if (ImageFormat.find(target.text()).orElse(null) != ImageFormat.PNG) {
      throw new OutputException(target.text(), "a preview is a PNG", "End the name in .png.");
    }
    List<InputFile> inputs = InputLister.list(List.of(input), conf);
    if (inputs.size() > 1) {
      throw new OutputException(
          target.text(),
          input + " stands for " + inputs.size() + " images",
          "Name one of them, such as " + inputs.get(0).name() + ".");
    }
    this.results = target.results(inputs, inputs);
    this.plan = SplitPlanner.plan(inputs, ImageChoice.FIRST, 0, conf);
    try (PartReader part = new PartReader(plan.splits().get(0).parts().get(0), conf)) {
      this.image = part.images().get(0);
      this.view = View.of(image, part.file().format() == Format.FITS, settings);
      warnings.addAll(part.notes());
    }
    this.outlines = settings.catalog() == null ? null : readCatalog(settings.catalog());
  }

  private Outlines readCatalog(String name) throws IOException {
    try (TableReader table =
        TableReader.open(Locations.resolve(name, conf), conf, CatalogOverlay.X)) {
      return new CatalogOverlay(table, name, settings.ellipseScale())
          .outlines(image, view, warnings::add);
    }
  }

  @Override
  public Workload workload() {
    return new Workload(plan.footprints(), 1, TASK_HEAP_BYTES, 0);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    JavaSparkContext spark = SparkEngine.contextOf(engine);
    Picture picture = new Picture(view, image, reduce(spark), settings);
    if (outlines != null) {
      picture.draw(outlines);
    }
    Encoding bytes = Encoding.of(SampleType.UINT8);
    ImageSpec spec =
        ImageSpec.of(view.width(), view.height(), picture.bands(), bytes, Metadata.NONE);
    try (ImageWrites writes = results.begin()) {
      Written run = writes.sink().write(conf, 0, spec, spec.bounds(), out -> write(picture, out));
      writes.commit(List.of(run));
    }
    return Outcome.of(summary(), warnings);
  }

  private float[][] reduce(JavaSparkContext spark) {
    View shown = view;
    List<Reduction> pieces =
        new SplitTasks(spark, conf, plan.splits())
            .collect(
                part -> {
                  OpenRegion region = part.open(part.images().get(0));
                  Optional<ImageReader> mask =
                      part.file() instanceof TiffFile tiff ? tiff.mask() : Optional.empty();
                  return Reduction.of(region.reader(), mask, region.rows(), shown);
                });
    float[][] channels = new float[view.channels().size()][view.width() * view.height()];
    for (Reduction piece : pieces) {
      for (int channel = 0; channel < channels.length; channel++) {
        float[] rows = piece.channels()[channel];
        System.arraycopy(rows, 0, channels[channel], piece.firstRow() * view.width(), rows.length);
      }
    }
    return channels;
  }

  private void write(Picture picture, RunWriter out) throws IOException {
    byte[] row = new byte[view.width() * picture.bands()];
    for (int y = 0; y < view.height(); y++) {
      picture.copyRow(y, row);
      out.writeStored(new Window(0, y, view.width(), 1), row);
    }
  }

  private String summary() {
    String text = "Wrote " + results.name() + ": " + view.width() + "x" + view.height();
    if (view.factor() > 1) {
      text += ", reduced " + view.factor() + " times";
    }
    if (image.bands() > 1) {
      text +=
          view.bands().stream()
              .map(band -> Integer.toString(band + 1))
              .collect(
                  Collectors.joining(",", view.bands().size() == 1 ? ", band " : ", bands ", ""));
    }
    if (outlines != null) {
      text += ", " + outlines.count() + (outlines.count() == 1 ? " ellipse" : " ellipses");
    }
    return text;
  }
}
