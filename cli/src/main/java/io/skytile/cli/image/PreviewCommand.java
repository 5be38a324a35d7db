package io.skytile.cli.image;

import io.skytile.cli.run.JobCommand;
import io.skytile.cli.run.NodataOption;
import io.skytile.cli.run.Session;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.preview.PreviewJob;
import io.skytile.solvers.internal.preview.PreviewSettings;
import io.skytile.solvers.internal.preview.Stretch;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile preview}. */
@Command(
    name = "preview",
    description = "Draw a stretched picture of an image of any size, with a catalogue's ellipses.",
    footer = {
      "  skytile preview frame.fits -o frame.png --catalog sources.csv",
      "  skytile preview scene.img -o scene.png --bands 4,3,2",
      "  skytile preview radar.tif -o radar.png --stretch log --max-size 1000"
    })
public final class PreviewCommand extends JobCommand {
  /** The driver holds the reduced image. */
  private static final int LARGEST_SIZE = 16384;

  @Parameters(paramLabel = "INPUT", description = "One image.")
  private String input;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT.png",
      description = "The picture.")
  private String output;

  @Option(
      names = "--catalog",
      paramLabel = "CATALOG",
      description = "Ring the sources of this CSV, FITS or SExtractor catalogue.")
  private @Nullable String catalog;

  @Option(
      names = "--ellipse-scale",
      paramLabel = "K",
      description = "Semi-axes in units of A_IMAGE and B_IMAGE (default: ${DEFAULT-VALUE}).")
  private double ellipseScale = PreviewSettings.DEFAULT_ELLIPSE_SCALE;

  @Option(
      names = "--max-size",
      paramLabel = "PIXELS",
      description = "The picture's longest side (default: ${DEFAULT-VALUE}).")
  private int maxSize = PreviewSettings.DEFAULT_SIZE;

  @Option(
      names = "--bands",
      split = ",",
      paramLabel = "R,G,B",
      hideParamSyntax = true,
      description = "One band for grey or three for colour, counted from 1.")
  private List<Integer> bands = new ArrayList<>();

  @Option(
      names = "--stretch",
      paramLabel = "CURVE",
      description = "linear, sqrt, log or asinh (default: asinh for FITS, else linear).")
  private @Nullable Stretch stretch;

  @Option(
      names = "--range",
      split = ",",
      paramLabel = "BLACK,WHITE",
      hideParamSyntax = true,
      description = "The values drawn black and white (default: measured for each band).")
  private List<Double> range = new ArrayList<>();

  @Mixin
  @SuppressWarnings("UnusedVariable") // It acts through the configuration.
  private NodataOption inputNodata;

  @Override
  public StepRole role() {
    return StepRole.END;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(List.of(input), output).reading(catalog);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    if (maxSize < 1 || maxSize > LARGEST_SIZE) {
      throw usage("--max-size must be from 1 to " + LARGEST_SIZE + ", not " + maxSize);
    }
    if (bands.size() == 2 || bands.size() > 3 || bands.stream().anyMatch(band -> band < 1)) {
      throw usage("--bands takes one or three bands, counted from 1, as in 4,3,2");
    }
    if (!range.isEmpty() && (range.size() != 2 || !isPositive(range.get(1) - range.get(0)))) {
      throw usage("--range takes a low and a higher value, as in 0,255");
    }
    if (!isPositive(ellipseScale)) {
      throw usage("--ellipse-scale must be a positive number, not " + ellipseScale);
    }
    List<Integer> fromZero = bands.stream().map(band -> band - 1).toList();
    return new PreviewJob(
        input,
        new ImageTarget(
            conf, output, run.overwrite(), Compression.DEFAULT, null, session.history()),
        new PreviewSettings(maxSize, fromZero, stretch, range, catalog, ellipseScale));
  }

  private static boolean isPositive(double value) {
    return value > 0 && Double.isFinite(value);
  }
}
