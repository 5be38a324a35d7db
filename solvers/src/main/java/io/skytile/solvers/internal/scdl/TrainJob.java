package io.skytile.solvers.internal.scdl;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.ledger.LedgerRun;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.ResidentRun;
import io.skytile.solvers.internal.linalg.AlgebraMeter;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.solvers.internal.run.SideFile;
import io.skytile.solvers.internal.scdl.samples.SamplePairs;
import io.skytile.solvers.internal.scdl.samples.TrainingSet;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Learns a model from samples that stay on the executors with their codes. */
public final class TrainJob implements Job {
  /** OpenBLAS's own buffers, and the columns that wait for it. */
  private static final long NATIVE_BYTES = 64 << 20;

  private final TrainSettings settings;
  private final SamplePartitions source;
  private final SideFile modelFile;
  private final @Nullable SideFile plotFile;
  private final ResidentRun run;
  private final List<String> notes;

  public TrainJob(Configuration conf, TrainingSet set, TrainSettings settings) throws IOException {
    this.settings = settings;
    this.notes = new ArrayList<>(set.notes());
    SamplePairs pairs = set.pairs();
    source =
        new SamplePartitions(pairs, new Shape(atoms(pairs), pairs.lowValues(), pairs.highValues()));
    boolean overwrite = settings.resident().overwrite();
    modelFile =
        SideFile.checked(
            conf, settings.output(), List.of(".fits", ".fit", ".fts"), overwrite, set.files());
    String plot = settings.plot();
    plotFile =
        plot == null ? null : SideFile.checked(conf, plot, List.of(".png"), overwrite, set.files());
    Map<String, String> decisive =
        Map.of(
            "--method", settings.method().word(),
            "--atoms", Integer.toString(source.shape().atoms()),
            "--iterations", Integer.toString(settings.iterations()),
            "--lambda", Double.toString(settings.lambda()),
            "values a sample", pairs.lowValues() + " and " + pairs.highValues());
    run = ResidentRun.plan(conf, source, settings.resident(), modelFile.path(), decisive);
  }

  @Override
  public Workload workload() {
    Workload shared = run.workload(1 + settings.iterations() - run.resumedIterations());
    return new Workload(
        shared.splits(),
        shared.passes(),
        shared.taskHeapBytes(),
        NATIVE_BYTES + source.resultBytes());
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    AlgebraMeter meter = new AlgebraMeter(engine);
    ResidentRun.Finished<Training.Progress, Model> finished =
        run.execute(engine, new Training(source, settings, this::write));
    DoubleMatrix errors = finished.result().errors();
    int samples = finished.progress().samples();
    if (samples < source.count()) {
      notes.add(
          "Left out %d of the %d samples drawn, as they have missing values."
              .formatted(source.count() - samples, source.count()));
    }
    notes.addAll(finished.warnings());
    notes.addAll(meter.warnings());

    Map<String, Object> figures = new LinkedHashMap<>(finished.figures());
    figures.put(AlgebraMeter.KEY, meter.figure());
    figures.put("samples", samples);
    figures.put("atoms", source.shape().atoms());
    figures.put(
        "errors",
        IntStream.range(0, errors.rows())
            .mapToObj(i -> List.of(errors.get(i, 0), errors.get(i, 1)))
            .toList());
    return new Outcome(summary(samples, errors), notes, List.of(), figures);
  }

  private int atoms(SamplePairs pairs) throws BadInputException {
    Integer atoms = settings.atoms();
    if (atoms == null) {
      return Math.min(TrainSettings.DEFAULT_ATOMS, pairs.count());
    }
    if (atoms > pairs.count()) {
      throw new BadInputException(
          pairs.name(),
          "it gives %d samples, and --atoms asks for %d".formatted(pairs.count(), atoms),
          "Ask for at most one atom a sample.");
    }
    return atoms;
  }

  private void write(Model model) throws IOException {
    try (LedgerRun outputs = LedgerRun.plain(modelFile.conf(), modelFile.path())) {
      if (plotFile != null) {
        plotFile.stage(outputs, ModelPlot.png(model));
      }
      modelFile.stage(outputs, ModelFile.write(model, settings.command()));
      outputs.commit("");
    }
  }

  private String summary(int samples, DoubleMatrix errors) {
    Shape shape = source.shape();
    int last = errors.rows() - 1;
    return String.format(
            Locale.ROOT,
            "Trained %d atoms on %d samples of %d and %d values in %d iterations%n",
            shape.atoms(),
            samples,
            shape.low(),
            shape.high(),
            errors.rows())
        + (last < 0
            ? ""
            : String.format(
                Locale.ROOT,
                "Last error: high %.5g, low %.5g%n",
                errors.get(last, 0),
                errors.get(last, 1)))
        + "Wrote "
        + modelFile.name()
        + (plotFile == null ? "" : " and " + plotFile.name());
  }
}
