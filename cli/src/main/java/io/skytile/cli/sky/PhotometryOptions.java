package io.skytile.cli.sky;

import io.skytile.solvers.internal.extract.measure.MeasureSettings;
import io.skytile.solvers.internal.extract.measure.MeasureSettings.HeaderKeys;
import io.skytile.solvers.internal.extract.measure.MeasureSettings.Masking;
import io.skytile.solvers.internal.extract.measure.PhotometrySettings;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of photometry. */
final class PhotometryOptions {
  private static final int ORDER = 40;
  private static final PhotometrySettings DEFAULT = PhotometrySettings.DEFAULT;

  @Option(
      names = "--aperture-radius",
      paramLabel = "R",
      split = ",",
      order = ORDER,
      description = "Radius of FLUX_APER's circle in pixels (default: 5); a list for FLUX_APER(N).")
  private List<Double> radii = new ArrayList<>();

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

  @Option(
      names = "--zero-point",
      paramLabel = "MAG",
      order = ORDER + 6,
      description = "The magnitude of a flux of 1 (default: ${DEFAULT-VALUE}).")
  private double zeroPoint = MeasureSettings.DEFAULT.zeroPoint();

  @Option(
      names = "--flux-fractions",
      paramLabel = "F",
      split = ",",
      order = ORDER + 7,
      description = "The shares of FLUX_AUTO whose radii are FLUX_RADIUS (default: 0.5).")
  private List<Double> fractions = new ArrayList<>();

  @Option(
      names = "--neighbours",
      paramLabel = "MASKING",
      order = ORDER + 8,
      description =
          "Other objects' pixels in an aperture: none (default) counts them, blank takes 0, and"
              + " correct takes the pixel opposite the centre.")
  private Masking masking = Masking.NONE;

  PhotometrySettings over(PhotometrySettings base, Given given) {
    return new PhotometrySettings(
        radii.isEmpty() ? base.apertureRadius() : radii.get(0),
        subpixels,
        kronReach,
        given.or("--kron-factor", kronFactor, base.kronFactor()),
        given.or("--kron-min-radius", kronMinimum, base.kronMinimum()),
        given.or("--gain", gain, base.gain()));
  }

  MeasureSettings over(MeasureSettings base, Given given) {
    HeaderKeys keys = base.keys();
    return new MeasureSettings(
        radii.isEmpty() ? base.furtherRadii() : radii.subList(1, radii.size()),
        fractions.isEmpty() ? base.fluxFractions() : fractions,
        given.or("--zero-point", zeroPoint, base.zeroPoint()),
        given.or("--neighbours", masking, base.masking()),
        base.analysisRatio(),
        base.pixelScale(),
        new HeaderKeys(
            given.or("--gain", "", keys.gain()), keys.saturation(), keys.otherSaturation()),
        base.adaptive(),
        base.localSky(),
        base.stars());
  }
}
