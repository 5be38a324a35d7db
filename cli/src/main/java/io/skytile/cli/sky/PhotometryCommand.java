package io.skytile.cli.sky;

import io.skytile.cli.run.Session;
import io.skytile.cli.run.SkippingCommand;
import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.InputLister;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.solvers.internal.photometry.ApertureSettings;
import io.skytile.solvers.internal.photometry.PhotometrySink;
import io.skytile.solvers.internal.photometry.Targets;
import io.skytile.solvers.internal.pipe.StepRole;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import io.skytile.solvers.internal.run.SideFile;
import io.skytile.solvers.internal.run.TableSink;
import io.skytile.solvers.internal.stamps.Catalog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code skytile photometry}. */
@Command(
    name = "photometry",
    description = "Measure the light at a catalogue's positions, on any number of frames.",
    footer = {
      "  skytile photometry night/ --at targets.csv -o curves.csv --annulus 10,15 --plot curves.png",
      "  skytile photometry g.fits r.fits --at deep.fits -o colours.fits --header-columns FILTER"
    })
public final class PhotometryCommand extends SkippingCommand {
  private static final int USUAL_CURVES = 12;
  private static final int MOST_CURVES = 48;

  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description = "A file, folder, quoted glob or @list. FILE[2] or FILE[SCI] picks an HDU.")
  private List<String> inputs;

  @Option(
      names = "--at",
      required = true,
      paramLabel = "CATALOG",
      order = 0,
      description = "A CSV, text or FITS table with sky positions, or else pixel positions.")
  private String catalog;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "TABLE",
      order = 1,
      description = "A row for each image and position: " + TableOptions.EXTENSIONS + ".")
  private String output;

  @Option(
      names = "--aperture-radius",
      paramLabel = "R[,R...]",
      order = 2,
      description = "In pixels (default: ${DEFAULT-VALUE}).")
  private String radii = "5";

  @Option(
      names = "--annulus",
      paramLabel = "IN,OUT",
      order = 3,
      description =
          "Subtract the level of the ring between these radii (default: no sky is subtracted).")
  private @Nullable String annulus;

  @Option(
      names = "--annulus-level",
      paramLabel = "KIND",
      order = 4,
      description = "mean (default), or median, which resists neighbours.")
  private ApertureSettings.@Nullable Level level;

  @Option(
      names = "--gain",
      paramLabel = "G",
      order = 5,
      description = "Electrons for each unit of flux (default: the header's GAIN).")
  private double gain = Double.NaN;

  @Option(
      names = "--mask-bits",
      paramLabel = "N",
      order = 5,
      description = "The sum of the bits of a MASK plane that hide a pixel (default: all).")
  private long maskBits = -1;

  @Mixin private PositionOptions positions;

  @Option(
      names = "--pixels-of",
      paramLabel = "IMAGE",
      order = 8,
      description = "Take the pixel positions as this image's, and follow them to each frame.")
  private @Nullable String pixelsOf;

  @Mixin private TableOptions table;

  @Option(
      names = "--plot",
      paramLabel = "FILE.png",
      order = 10,
      description = "Draw light curves, each flux times its frame's FLXSCALE.")
  private @Nullable String plot;

  @Option(
      names = "--plot-ids",
      paramLabel = "ID,...",
      order = 11,
      description = "The rows of the catalogue to draw, from 1 (default: the first 12).")
  private @Nullable String plotIds;

  @Override
  public StepRole role() {
    return StepRole.ROWS;
  }

  @Override
  protected RunFiles files() {
    return RunFiles.of(inputs, output, plot)
        .reading(catalog, pixelsOf)
        .keeping(RunFiles.Progress.EACH_INPUT);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    ApertureSettings apertures = apertures();
    Chain images = run.images(InputFile.distinct(run.list(inputs)));
    TableSink.Target target = table.target(run, output, history(), images.inputs().firsts());
    List<Path> read = new ArrayList<>(List.of(Locations.resolve(catalog, conf)));
    Targets targets =
        Targets.of(Catalog.read(read.get(0), conf, positions.columns()), reference(conf, read));
    PhotometrySink.Request request =
        new PhotometrySink.Request(targets, apertures, plot(run, targets, read), tile(), read);
    return PhotometrySink.job(conf, images, request, target, run.policy());
  }

  /** Without the output and the common options, so that equal tables have equal bytes. */
  private String history() {
    return "skytile photometry '%s' --at '%s' --aperture-radius %s"
            .formatted(String.join("' '", inputs), catalog, radii)
        + (annulus == null ? "" : " --annulus " + annulus)
        + (level == ApertureSettings.Level.MEDIAN ? " --annulus-level median" : "");
  }

  private ApertureSettings apertures() {
    try {
      ApertureSettings.Annulus ring = null;
      if (annulus != null) {
        List<Double> pair = numbers("--annulus", annulus);
        if (pair.size() != 2) {
          throw usage("--annulus takes two radii, as in 10,15");
        }
        ring =
            new ApertureSettings.Annulus(
                pair.get(0), pair.get(1), level == null ? ApertureSettings.Level.MEAN : level);
      } else if (level != null) {
        throw usage("--annulus-level needs --annulus");
      }
      return new ApertureSettings(numbers("--aperture-radius", radii), ring, gain, maskBits);
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
  }

  private List<Double> numbers(String option, String list) {
    try {
      return Arrays.stream(list.split(",", -1)).map(Double::valueOf).toList();
    } catch (NumberFormatException wrong) {
      throw usage(option + " takes numbers with commas between them, not '" + list + "'");
    }
  }

  private @Nullable ImageInfo reference(Configuration conf, List<Path> read) throws IOException {
    if (pixelsOf == null) {
      return null;
    }
    List<InputFile> files = InputLister.list(List.of(pixelsOf), conf);
    if (files.size() != 1) {
      throw usage("--pixels-of must be one image, but " + pixelsOf + " gives " + files.size());
    }
    read.add(files.get(0).entry().path());
    try (ImageFile file = ImageFiles.open(files.get(0).entry().path(), conf)) {
      return ImageChoice.first(files.get(0), file);
    }
  }

  private PhotometrySink.@Nullable Plot plot(Run run, Targets targets, List<Path> read)
      throws IOException {
    if (plot == null) {
      if (plotIds != null) {
        throw usage("--plot-ids needs --plot");
      }
      return null;
    }
    List<Integer> ids =
        IntStream.rangeClosed(1, Math.min(USUAL_CURVES, targets.size())).boxed().toList();
    if (plotIds != null) {
      List<Double> asked = numbers("--plot-ids", plotIds);
      if (asked.size() > MOST_CURVES
          || !asked.stream()
              .allMatch(id -> id == id.intValue() && id >= 1 && id <= targets.size())) {
        throw usage(
            "--plot-ids takes up to %d rows, each from 1 to %d"
                .formatted(MOST_CURVES, targets.size()));
      }
      ids = asked.stream().map(Double::intValue).distinct().toList();
    }
    boolean replaces = run.overwrite() || run.resume();
    return new PhotometrySink.Plot(
        SideFile.checked(run.conf(), plot, List.of(".png"), replaces, read), ids);
  }
}
