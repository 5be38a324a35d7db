package io.skytile.cli.deconvolve;

import io.skytile.cli.resident.ResidentFlags;
import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.NodataOption;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.io.Locations;
import io.skytile.solvers.internal.deconvolve.DeconvolveFiles;
import io.skytile.solvers.internal.deconvolve.DeconvolveJob;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Removes a PSF from each of many stamps. */
@Command(
    name = "deconvolve",
    description = "Remove a point-spread function (PSF) from each of many stamps.",
    footer = {
      "  skytile deconvolve stamps.fits --psf psfs.fits -o sharp.fits --plot sharp.png",
      "  skytile deconvolve stamps.npy --psf psf.npy -o sharp.fits --prior low-rank",
      "  skytile deconvolve stamps.fits --psf grid.fits --psf-positions grid.csv -o sharp.fits"
    })
public final class DeconvolveCommand extends JobCommand {
  @Parameters(paramLabel = "STAMPS", description = "Sky-subtracted stamps: a FITS cube or .npy.")
  private String stamps;

  @Option(
      names = "--psf",
      required = true,
      paramLabel = "PSFS",
      order = 1,
      description = "One PSF for each stamp, one for all, or a grid with positions.")
  private String psfs;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      order = 2,
      description = "The restored stamps: .fits or .npy.")
  private String output;

  @Option(
      names = "--psf-positions",
      paramLabel = "TABLE",
      order = 3,
      description =
          "A position for each PSF; each stamp takes the nearest (default: the table in PSFS).")
  private @Nullable String psfPositions;

  @Option(
      names = "--positions",
      paramLabel = "TABLE",
      order = 4,
      description = "A position for each stamp, for a grid (default: the table in STAMPS).")
  private @Nullable String positions;

  @Option(
      names = "--truth",
      paramLabel = "TRUTH",
      order = 5,
      description = "The true stamps, to measure the pixel and ellipticity errors.")
  private @Nullable String truth;

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      order = 6,
      description = "Draw the convergence, and some observed, restored and residual stamps.")
  private @Nullable String plot;

  @Mixin private MethodFlags method;
  @Mixin private ResidentFlags resident;

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private NodataOption inputNodata;

  @Override
  public StepRole role() {
    return StepRole.ONE_CUBE;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(List.of(stamps), output, plot)
        .reading(psfs, psfPositions, positions, truth)
        .keeping(RunFiles.Progress.CHECKPOINT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    run.warnOfFurtherImages(stamps, psfs, truth);
    DeconvolveFiles files =
        new DeconvolveFiles(
            stamps,
            psfs,
            truth,
            resolve(positions, conf),
            resolve(psfPositions, conf),
            Locations.resolve(output, conf),
            plot,
            session.history());
    return new DeconvolveJob(
        conf, files, method.settings(), resident.options(run.resume(), run.overwrite()));
  }

  private static @Nullable Path resolve(@Nullable String name, Configuration conf)
      throws IOException {
    return name == null ? null : Locations.resolve(name, conf);
  }
}
