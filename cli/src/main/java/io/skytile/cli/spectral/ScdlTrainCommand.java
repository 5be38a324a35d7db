package io.skytile.cli.spectral;

import io.skytile.cli.resident.ResidentFlags;
import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.NodataOption;
import io.skytile.cli.run.Session;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.scdl.Method;
import io.skytile.solvers.internal.scdl.TrainJob;
import io.skytile.solvers.internal.scdl.TrainSettings;
import io.skytile.solvers.internal.scdl.samples.Kind;
import io.skytile.solvers.internal.scdl.samples.SampleSettings;
import io.skytile.solvers.internal.scdl.samples.TrainingSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = "Learn a model from paired samples, or from images and cubes.",
    footer = {
      "  skytile scdl train --low low.npy --high high.npy -o model.fits --atoms 128",
      "  skytile scdl train --high photos/ -o model.fits --patch 5 --plot model.png",
      "  skytile scdl train --low multi.tif --high hyper.img -o model.fits"
    })
final class ScdlTrainCommand extends JobCommand {
  /** A high patch then has 63 x 63 values, about the most that a sample may have. */
  private static final int LARGEST_PATCH = 32;

  @Option(
      names = "--high",
      paramLabel = "HIGH",
      required = true,
      arity = "1..*",
      order = 1,
      description =
          "High-resolution samples, one a row of a .csv or .npy file; or images or cubes.")
  private List<String> high;

  @Option(
      names = "--low",
      paramLabel = "LOW",
      arity = "1..*",
      order = 2,
      description = "The same at low resolution (default: made from HIGH).")
  private List<String> low = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      required = true,
      order = 3,
      description = "The model, a .fits file.")
  private String output;

  @Option(
      names = "--atoms",
      paramLabel = "N",
      order = 4,
      description = "Atoms in each dictionary (default: 512, or one a sample if they are fewer).")
  private @Nullable Integer atoms;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      order = 5,
      description = "Iterations (default: 20). With 0, the atoms stay untrained.")
  private int iterations = TrainSettings.DEFAULT_ITERATIONS;

  @Option(
      names = "--lambda",
      paramLabel = "L",
      order = 6,
      description = "The weight of sparsity (default: 0.1).")
  private double lambda = TrainSettings.DEFAULT_LAMBDA;

  @Option(
      names = "--method",
      paramLabel = "corrected|published",
      order = 7,
      description = "The default is corrected; as published, it loses to interpolation.")
  private Method method = Method.CORRECTED;

  @Option(
      names = "--samples",
      paramLabel = "N",
      order = 8,
      description = "How many to draw from images or cubes (default: 40000).")
  private @Nullable Integer samples;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 9,
      description = "The seed of that draw (default: 0).")
  private long seed;

  @Option(
      names = "--patch",
      paramLabel = "M",
      order = 10,
      description = "Draw low patches of M x M, and high ones of 2M - 1 (default: 3).")
  private @Nullable Integer patch;

  @Option(
      names = "--band-step",
      paramLabel = "N",
      order = 11,
      description = "Without --low, keep one band in N (default: 3).")
  private @Nullable Integer bandStep;

  @Option(
      names = "--kind",
      paramLabel = "patch|spectrum",
      order = 12,
      description = "What the rows of a matrix are.")
  private @Nullable Kind kind;

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      order = 13,
      description = "Draw the errors and the atoms.")
  private @Nullable String plot;

  @Mixin private ResidentFlags resident;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private NodataOption inputNodata;

  @Override
  protected RunFiles files() {
    return RunFiles.of(Stream.concat(high.stream(), low.stream()).toList(), output, plot)
        .keeping(RunFiles.Progress.CHECKPOINT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    run.warnOfFurtherImages(files().inputs().toArray(String[]::new));
    requireWithin("--atoms", atoms, 1, TrainSettings.MOST_ATOMS);
    requireWithin("--iterations", iterations, 0, Integer.MAX_VALUE - 1);
    requireWithin("--samples", samples, 1, Integer.MAX_VALUE - 1);
    requireWithin("--patch", patch, 2, LARGEST_PATCH);
    requireWithin("--band-step", bandStep, 2, Integer.MAX_VALUE - 1);
    if (!(lambda >= 0 && Double.isFinite(lambda))) {
      throw usage("--lambda must be 0 or more, not " + lambda);
    }
    if (bandStep != null && (!low.isEmpty() || kind == Kind.PATCH)) {
      throw usage("--band-step is for spectra with --high alone");
    }
    TrainSettings settings =
        new TrainSettings(
            method,
            atoms,
            iterations,
            lambda,
            output,
            plot,
            session.history(),
            resident.options(run.resume(), run.overwrite()));
    return new TrainJob(
        conf,
        TrainingSet.plan(conf, new SampleSettings(low, high, kind, samples, patch, bandStep, seed)),
        settings);
  }

  private void requireWithin(String option, @Nullable Integer value, int least, int most) {
    if (value != null && (value < least || value > most)) {
      throw usage(
          option
              + " must be at "
              + (value < least ? "least " + least : "most " + most)
              + ", not "
              + value);
    }
  }
}
