package io.skytile.solvers.internal.preview;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.formats.internal.ledger.RunPolicy;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.registry.ReadSettings;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.table.TableReader;
import io.skytile.formats.internal.write.ImageOutput;
import io.skytile.formats.internal.write.ImageResults;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.run.Bundles;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.ImagePlan;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Tasks reduce their regions of an image; the driver stretches what is left, and writes a PNG. */
public final class PreviewJob implements Job {
  private static final long TASK_HEAP_BYTES = 160 << 20;

  private final Configuration conf;
  private final PreviewSettings settings;
  private final ImageResults results;
  private final ImagePlan plan;
  private final ImageInfo image;
  private final View view;
  private final @Nullable Outlines outlines;
  private final Set<String> warnings = new LinkedHashSet<>();

  /** The picture of the image that an INPUT argument names. */
  public PreviewJob(String input, ImageTarget target, PreviewSettings settings) throws IOException {
    this(only(input, target), target, settings);
  }

  /** Plans the picture of a chain's only image, and reads the catalogue. */
  public PreviewJob(Chain chain, ImageTarget target, PreviewSettings settings) throws IOException {
    this.conf = target.conf();
    this.settings = settings;
    ReadSettings.leaveAlpha(conf);
    if (ImageFormat.find(target.text()).orElse(null) != ImageFormat.PNG) {
      throw new OutputException(target.text(), "a preview is a PNG", "End the name in .png.");
    }
    Bundles inputs = chain.inputs();
    this.results = target.with(RunPolicy.plain(true)).results(inputs.firsts(), inputs.all());
    List<ImageInfo> stored = new ArrayList<>();
    this.plan =
        new ImagePlan(
            conf,
            chain,
            results.ledger(),
            ImagePlan.Needs.ONE_PASS,
            (input, bundle) -> stored.addAll(bundle));
    this.image = Objects.requireNonNull(chain.describe(stored).get(""));
    try (ImageFile file = ImageFiles.open(inputs.firsts().get(0).entry().path(), conf)) {
      this.view = View.of(image, file.format() == Format.FITS, settings);
    }
    warnings.addAll(plan.notes());
    this.outlines = settings.catalog() == null ? null : readCatalog(settings.catalog());
  }

  private static Chain only(String input, ImageTarget target) throws IOException {
    List<InputFile> inputs = InputLister.list(List.of(input), target.conf());
    if (inputs.size() > 1) {
      throw new OutputException(
          target.text(),
          input + " stands for " + inputs.size() + " images",
          "Name one of them, such as " + inputs.get(0).name() + ".");
    }
    return Chain.of(inputs);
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
    return plan.workload(TASK_HEAP_BYTES);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    Picture picture = new Picture(view, image, reduce(engine), settings);
    if (outlines != null) {
      picture.draw(outlines);
    }
    Encoding bytes = Encoding.of(SampleType.UINT8);
    String command = results.target().command();
    Metadata metadata = command.isEmpty() ? Metadata.NONE : Metadata.NONE.withHistory(command);
    ImageSpec spec =
        ImageSpec.of(view.width(), view.height(), picture.bands(), bytes, metadata)
            .withCompression(results.target().compression())
            .withRowMultiple(0);
    try (LedgerRun run = results.ledger().begin()) {
      ImageOutput output =
          ImageOutput.create(run.stage(file -> results.target().overwrite()), spec);
      try (RunWriter out = output.open(conf, 0, view.height())) {
        write(picture, out);
        output.assemble(conf, List.of(out.finish()));
      }
      run.commit("");
    }
    return Outcome.of(summary(), List.copyOf(warnings));
  }

  private float[][] reduce(TaskEngine engine) throws IOException {
    View shown = view;
    List<Reduction> pieces = new ArrayList<>();
    plan.<List<Reduction>>run(
        engine,
        whole -> whole.map(region -> Reduction.of(region.source(), region.rows(), shown)),
        (input, images, notes) -> {
          images.forEach(pieces::addAll);
          warnings.addAll(notes);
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
