package io.skytile.solvers.internal.deconvolve;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.solvers.internal.Listing;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.Group.Status;
import io.skytile.solvers.internal.deconvolve.Restored.Verdict;
import io.skytile.solvers.internal.engine.TaskEngine;
import io.skytile.solvers.internal.engine.resident.IterativeSolver;
import io.skytile.solvers.internal.engine.resident.Partitions;
import io.skytile.solvers.internal.engine.resident.ResidentOptions;
import io.skytile.solvers.internal.engine.resident.ResidentRun;
import io.skytile.solvers.internal.engine.resident.ResidentRun.Finished;
import io.skytile.solvers.internal.linalg.AlgebraMeter;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Outcome;
import io.skytile.tiling.internal.placement.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.conf.Configuration;

/** Deconvolves a stack of stamps on partitions that stay on their executors. */
public final class DeconvolveJob implements Job, IterativeSolver<Progress, Restored> {
  /** From this share of pixels at exactly 0, the noise estimate is over a tenth too low. */
  private static final double MANY_ZEROS = 0.1;

  private final DeconvolveFiles files;
  private final DeconvolveSettings settings;
  private final StampSource source;
  private final Deconvolution method;
  private final DeconvolveOutputs outputs;
  private final ResidentRun run;
  private final List<String> notes = new ArrayList<>();

  /** Reads the headers and checks the outputs. */
  public DeconvolveJob(
      Configuration conf,
      DeconvolveFiles files,
      DeconvolveSettings settings,
      ResidentOptions options)
      throws IOException {
    this.files = files;
    this.settings = settings;
    StampStack stamps = StampStack.of(files.stamps(), conf);
    StampStack psfs = StampStack.of(files.psfs(), conf);
    PsfChoice choice = PsfChoice.of(conf, stamps, psfs, files.positions(), files.psfPositions());
    source = new StampSource(stamps, psfs, choice, settings);
    method = new Deconvolution(source);
    String truthName = files.truth();
    StampStack truth = truthName == null ? null : truth(truthName, stamps, conf);
    outputs = new DeconvolveOutputs(conf, files, options.overwrite(), source, truth);

    boolean onePartition = settings.prior() == Prior.LOW_RANK && !source.reducesGrams();
    if (onePartition && options.partitions().orElse(1) > 1) {
      notes.add(
          "With no more stamps than a stamp has pixels, the low-rank prior uses one partition.");
    }
    ResidentOptions used = onePartition ? options.withPartitions(1) : options;
    run = ResidentRun.plan(conf, source, used, files.output(), settings.byOption());
  }

  private static StampStack truth(String name, StampStack stamps, Configuration conf)
      throws IOException {
    StampStack truth = StampStack.of(name, conf);
    boolean sameShape = truth.shape().equals(stamps.shape());
    if (!sameShape || truth.count() != stamps.count()) {
      throw new BadInputException(
          truth.name(),
          "its stamps (%s) do not match the observed ones (%s), from stamp %d on"
              .formatted(truth, stamps, sameShape ? Math.min(truth.count(), stamps.count()) : 0),
          "Give a true stamp for each observed one.");
    }
    return truth;
  }

  @Override
  public Workload workload() {
    double iterations = (double) settings.rounds() * settings.iterations();
    double left = 1 - run.resumedIterations() / iterations;
    Workload resident = run.workload(left * method.mostUpdates());
    // OpenBLAS works on copies of the batches and matrices outside the heap.
    long offHeap = settings.prior() == Prior.LOW_RANK ? 2 * source.workBytes() : 0;
    return new Workload(resident.splits(), resident.passes(), resident.taskHeapBytes(), offHeap);
  }

  @Override
  public Outcome run(TaskEngine engine) throws IOException {
    AlgebraMeter algebra = new AlgebraMeter(engine);
    Finished<Progress, Restored> finished = run.execute(engine, this);
    Progress progress = finished.progress();
    Restored restored = finished.result();
    double cost = progress.costs()[progress.costs().length - 1];

    List<String> warnings = new ArrayList<>(notes);
    warnings.addAll(finished.warnings());
    warnings.addAll(dataWarnings(progress, restored));
    Map<String, Object> figures = new LinkedHashMap<>(finished.figures());
    figures.put("stamps", source.count());
    figures.put("prior", settings.prior().toString());
    figures.put("noise", progress.noise());
    figures.put("cost", cost);
    figures.put("costs", progress.costs());
    figures.put("flaggedStamps", restored.stampsThatAre(Status.NOT_FINITE));
    if (settings.prior() == Prior.LOW_RANK) {
      figures.put("lambda", progress.lambda());
      figures.put(AlgebraMeter.KEY, algebra.figure());
      warnings.addAll(algebra.warnings());
    }
    String summary =
        String.format(
            Locale.ROOT,
            "Deconvolved %s with %s into %s: %s prior, %s, noise %.6g, cost %.6g",
            Listing.counted(source.count(), "stamp"),
            source.choice(),
            ByteSources.displayName(files.output()),
            settings.prior(),
            Listing.counted(progress.costs().length, "iteration"),
            progress.noise(),
            cost);
    if (files.truth() != null) {
      double pixel = median(restored, Verdict::pixelError);
      double ellipticity = median(restored, Verdict::ellipticityError);
      figures.put("pixelError", Double.isNaN(pixel) ? null : pixel);
      figures.put("ellipticityError", Double.isNaN(ellipticity) ? null : ellipticity);
      summary +=
          String.format(
              Locale.ROOT, "%nMedian pixel error %.5g, ellipticity error %.5g", pixel, ellipticity);
    }
    return new Outcome(summary, warnings, List.of(), figures);
  }

  private static double median(Restored restored, ToDoubleFunction<Verdict> error) {
    return Quality.median(restored.verdicts().stream().mapToDouble(error).toArray());
  }

  private List<String> dataWarnings(Progress progress, Restored restored) {
    List<String> warnings = new ArrayList<>();
    List<Integer> flagged = restored.stampsThatAre(Status.NOT_FINITE);
    if (!flagged.isEmpty()) {
      warnings.add(
          "Flagged %s with NaN or infinite pixels, and wrote NaN there (counting from 0): %s."
              .formatted(Listing.counted(flagged.size(), "stamp"), Listing.firstFew(flagged)));
    }
    boolean estimated = Double.isNaN(settings.noise());
    if (estimated && progress.zeroShare() < 1 && progress.noise() == 0) {
      warnings.add("The noise estimate is 0, so the prior had no effect. Give --noise.");
    } else if (estimated && progress.zeroShare() < 1 && progress.zeroShare() > MANY_ZEROS) {
      warnings.add(
          "%d%% of the pixels are exactly 0, so the noise estimate may be off. Give --noise."
              .formatted(Math.round(100 * progress.zeroShare())));
    }
    return warnings;
  }

  @Override
  public Class<Progress> progressType() {
    return Progress.class;
  }

  @Override
  public Progress start(Partitions partitions) throws IOException {
    return method.start(partitions);
  }

  @Override
  public int iterations(Progress progress) {
    return progress.costs().length;
  }

  @Override
  public boolean isDone(Progress progress) {
    return progress.round() == settings.rounds();
  }

  @Override
  public Progress advance(Partitions partitions, Progress progress) throws IOException {
    return method.advance(partitions, progress);
  }

  @Override
  public Restored finish(Partitions partitions, Progress progress) throws IOException {
    return outputs.write(partitions, progress);
  }
}
