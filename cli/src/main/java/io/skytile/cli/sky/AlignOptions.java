package io.skytile.cli.sky;

import io.skytile.solvers.internal.align.ReferenceCatalogue;
import io.skytile.solvers.internal.align.ReferenceFile;
import io.skytile.solvers.internal.ops.align.AlignSettings;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What {@code align} matches frames to, and how. */
public final class AlignOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--reference",
      required = true,
      paramLabel = "IMAGE|CATALOG",
      order = 1,
      description = "An image of the field, with or without a WCS, or a table of sky positions.")
  private String reference;

  @Option(
      names = "--distortion",
      paramLabel = "ORDER",
      order = 2,
      description = "Fit a polynomial of order 2 to 5 (default: 1, a linear WCS).")
  private int order = AlignSettings.DEFAULT.order();

  @Option(
      names = "--max-residual",
      paramLabel = "PIXELS",
      order = 4,
      description = "Skip a frame whose stars lie farther from the fit, as an rms (default: 2).")
  private double maxResidual = AlignSettings.DEFAULT.maxResidual();

  @Option(
      names = "--threshold",
      paramLabel = "SIGMAS",
      order = 5,
      description = "Detect stars this far above the sky's noise (default: 2).")
  private double threshold = AlignSettings.DEFAULT.threshold();

  @Mixin private SkyColumnsOption skyColumns;

  @Option(
      names = "--mag-column",
      paramLabel = "NAME",
      order = 7,
      description = "The catalogue's column of magnitudes, which give MAGZERO and FLXSCALE.")
  private @Nullable String magnitudeColumn;

  @Option(
      names = "--flux-column",
      paramLabel = "NAME",
      order = 8,
      description = "The catalogue's column of fluxes, which give FLXSCALE.")
  private @Nullable String fluxColumn;

  @Option(
      names = "--zero-point",
      paramLabel = "MAG",
      order = 9,
      description = "With magnitudes: the zero point that FLXSCALE brings frames to (default: 25).")
  private double zeroPoint = ReferenceCatalogue.USUAL_ZERO_POINT;

  /** The reference's name as it was typed. */
  public String referenceName() {
    return reference;
  }

  public AlignSettings settings() {
    try {
      return new AlignSettings(order, maxResidual, threshold);
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
  }

  /** Opens the reference, and reads it if it is a catalogue. */
  public ReferenceFile reference(Configuration conf) throws IOException {
    List<String> sky = skyColumns.names();
    if (magnitudeColumn != null && fluxColumn != null) {
      throw usage("Give --mag-column or --flux-column, not both");
    }
    if (!(Math.abs(zeroPoint) <= 100)) {
      throw usage("--zero-point must lie between -100 and 100, not " + zeroPoint);
    }
    ReferenceCatalogue table = new ReferenceCatalogue(sky, magnitudeColumn, fluxColumn, zeroPoint);
    return new ReferenceFile(conf, reference, table, settings());
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
