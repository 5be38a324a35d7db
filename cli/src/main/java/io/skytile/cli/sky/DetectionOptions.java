package io.skytile.cli.sky;

import io.skytile.solvers.internal.extract.detect.DetectionSettings;
import io.skytile.solvers.internal.extract.detect.FilterKernel;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The options of detection, deblending and cleaning. */
final class DetectionOptions {
  enum ThresholdType {
    RELATIVE,
    ABSOLUTE
  }

  enum FilterMode {
    MATCHED,
    PLAIN
  }

  private static final int ORDER = 20;
  private static final DetectionSettings DEFAULT = DetectionSettings.DEFAULT;

  @Option(
      names = "--threshold",
      paramLabel = "T",
      order = ORDER,
      description = "Detection threshold, in units of the noise (default: ${DEFAULT-VALUE}).")
  private double threshold = DEFAULT.threshold();

  @Option(
      names = "--threshold-type",
      paramLabel = "TYPE",
      order = ORDER + 1,
      description = "relative (default), or absolute for a threshold in the pixels' own unit.")
  private ThresholdType thresholdType = ThresholdType.RELATIVE;

  @Option(
      names = "--min-area",
      paramLabel = "N",
      order = ORDER + 2,
      description = "Fewest pixels of an object (default: ${DEFAULT-VALUE}).")
  private int minArea = DEFAULT.minArea();

  @Option(
      names = "--kernel",
      paramLabel = "ROWS",
      order = ORDER + 3,
      description = "Detection filter as rows of weights, or none (default: '${DEFAULT-VALUE}').")
  private String kernel = "1,2,1;2,4,2;1,2,1";

  @Option(
      names = "--filter-mode",
      paramLabel = "MODE",
      order = ORDER + 5,
      description =
          "With a noise map: matched weighs pixels by their noise (default for --noise local); plain.")
  private FilterMode filterMode = FilterMode.MATCHED;

  @Option(
      names = "--deblend-levels",
      paramLabel = "N",
      order = ORDER + 6,
      description = "Deblending thresholds; 1 turns it off (default: ${DEFAULT-VALUE}).")
  private int deblendLevels = DEFAULT.deblendLevels();

  @Option(
      names = "--deblend-contrast",
      paramLabel = "C",
      order = ORDER + 7,
      description =
          "Least share of the flux for a branch to split off (default: ${DEFAULT-VALUE}).")
  private double deblendContrast = DEFAULT.deblendContrast();

  @Option(
      names = "--clean-param",
      paramLabel = "BETA",
      order = ORDER + 8,
      description = "Steepness of the wings that cleaning assumes (default: ${DEFAULT-VALUE}).")
  private double cleanBeta = DEFAULT.cleanBeta();

  @Option(
      names = "--no-clean",
      order = ORDER + 9,
      description = "Keep the detections in the wings of bright objects.")
  private boolean noClean;

  /** With a weight image, a threshold means what it means without one unless the user says so. */
  DetectionSettings over(DetectionSettings base, Given given, boolean localNoise) {
    return new DetectionSettings(
        given.or("--threshold", threshold, base.threshold()),
        given.or("--threshold-type", thresholdType == ThresholdType.ABSOLUTE, base.absolute()),
        given.or("--min-area", minArea, base.minArea()),
        given.has("--kernel") ? kernel() : base.kernel(),
        given.or("--filter-mode", filterMode == FilterMode.MATCHED, base.matched() && localNoise),
        given.or("--deblend-levels", deblendLevels, base.deblendLevels()),
        given.or("--deblend-contrast", deblendContrast, base.deblendContrast()),
        noClean ? 0 : given.or("--clean-param", cleanBeta, base.cleanBeta()),
        base.likeSextractor());
  }

  private FilterKernel kernel() {
    if (kernel.toLowerCase(Locale.ROOT).equals("none")) {
      return FilterKernel.NONE;
    }
    String[] lines = kernel.split(";");
    double[][] rows = new double[lines.length][];
    for (int row = 0; row < rows.length; row++) {
      String[] words = lines[row].strip().split("[,\\s]+");
      rows[row] = new double[words.length];
      for (int column = 0; column < words.length; column++) {
        try {
          rows[row][column] = Double.parseDouble(words[column]);
        } catch (NumberFormatException wrong) {
          throw new IllegalArgumentException(
              "--kernel: '" + words[column] + "' is not a number; write '1,2,1;2,4,2;1,2,1'");
        }
      }
    }
    return FilterKernel.normalised(rows);
  }
}
