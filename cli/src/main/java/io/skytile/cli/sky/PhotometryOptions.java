package io.skytile.cli.sky;

import io.skytile.solvers.internal.extract.PhotometrySettings;
import picocli.CommandLine.Option;

/** The options of circular and Kron photometry. */
final class PhotometryOptions {
  private static final int ORDER = 40;
  private static final PhotometrySettings DEFAULT = PhotometrySettings.DEFAULT;

  @Option(
      names = "--aperture-radius",
      paramLabel = "R",
      order = ORDER,
      description = "Radius of FLUX_APER's circle in pixels (default: ${DEFAULT-VALUE}).")
  private double radius = DEFAULT.apertureRadius();

  @Option(
      names = "--subpixels",
      paramLabel = "N",
      order = ORDER + 1,
      description =
          "NxN samples of a pixel on that circle; 0 is exact (default: ${DEFAULT-VALUE}).")
  private int subpixels = DEFAULT.subpixels();

  @Option(
      names = "--kron-factor",
      paramLabel = "K",
      order = ORDER + 2,
      description = "KRON_RADIUS in first moments (default: ${DEFAULT-VALUE}).")
  private double kronFactor = DEFAULT.kronFactor();

  @Option(
      names = "--kron-min-radius",
      paramLabel = "R",
      order = ORDER + 3,
      description = "Least KRON_RADIUS, in object axes (default: ${DEFAULT-VALUE}).")
  private double kronMinimum = DEFAULT.kronMinimum();

  @Option(
      names = "--kron-reach",
      paramLabel = "R",
      order = ORDER + 4,
      description = "Reach of the first moment, in object axes (default: ${DEFAULT-VALUE}).")
  private double kronReach = DEFAULT.kronReach();

  @Option(
      names = "--gain",
      paramLabel = "G",
      order = ORDER + 5,
      description = "Electrons for each unit of flux, to add photon noise to the errors.")
  private double gain = DEFAULT.gain();

  PhotometrySettings settings() {
    return new PhotometrySettings(radius, subpixels, kronReach, kronFactor, kronMinimum, gain);
  }
}
