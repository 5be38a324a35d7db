package io.skytile.cli.sky;

import io.skytile.cli.sky.setup.SextractorSetup;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.solvers.internal.extract.detect.DetectionImage;
import io.skytile.solvers.internal.extract.detect.Interpolation;
import io.skytile.solvers.internal.extract.detect.MapSettings;
import io.skytile.solvers.internal.extract.detect.MapSettings.Kind;
import io.skytile.solvers.internal.extract.detect.MapSettings.Weights;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the images that go with each frame. */
public final class MapOptions {
  private static final int ORDER = 60;

  @Option(
      names = "--weight",
      paramLabel = "IMAGE",
      order = ORDER,
      description = {
        "Each frame's relative weights. IMAGE is an HDU of its file, '[WHT]'; a file beside it,"
            + " {name}.weight.fits; a change to its name, _sci=_wht; or one file for all."
      })
  private @Nullable String weight;

  @Option(
      names = "--variance",
      paramLabel = "IMAGE",
      order = ORDER + 1,
      description = "Each frame's relative variances.")
  private @Nullable String variance;

  @Option(
      names = "--rms",
      paramLabel = "IMAGE",
      order = ORDER + 2,
      description = "Each frame's noise, in the pixels' own unit.")
  private @Nullable String rms;

  @Option(
      names = "--mask",
      paramLabel = "IMAGE",
      order = ORDER + 3,
      description = "Leave out the pixels where this image is not 0.")
  private @Nullable String mask;

  @Option(
      names = "--flag-image",
      paramLabel = "IMAGE",
      order = ORDER + 4,
      description = "Combine this image's bits over each object, as the column IMAFLAGS_ISO.")
  private @Nullable String flags;

  @Option(
      names = "--detect-on",
      paramLabel = "IMAGE",
      order = ORDER + 5,
      description =
          "Detect objects on this image of the same grid, and measure them on each input.")
  private @Nullable String detectOn;

  /** Takes the first of a pair of inputs, as in detect.fits,measure.fits. */
  @Nullable CompanionName detectOn(@Nullable String paired) {
    if (detectOn != null && paired != null) {
      throw new IllegalArgumentException("Give --detect-on or a pair of images, not both");
    }
    String name = detectOn != null ? detectOn : paired;
    return name == null ? null : CompanionName.parse(name);
  }

  /**
   * These options over other settings, with all files named in full.
   *
   * @param withFlags whether a column reads the flag image
   * @param detection as the configuration or the defaults have it
   */
  MapSettings over(
      MapSettings base,
      @Nullable DetectionImage detection,
      Given given,
      boolean withFlags,
      Configuration conf,
      @Nullable SextractorSetup setup)
      throws IOException {
    if (Stream.of(weight, variance, rms).filter(Objects::nonNull).count()
            + (given.has("--noise") ? 1 : 0)
        > 1) {
      throw new IllegalArgumentException("Give one of --weight, --variance, --rms and --noise");
    }
    CompanionName flagImage = flags == null ? base.flags() : CompanionName.parse(flags);
    return new MapSettings(
        weights(base.weights(), given, conf, setup),
        mask == null ? null : located(CompanionName.parse(mask), conf, null),
        flagImage == null || !withFlags ? null : located(flagImage, conf, setup),
        base.flagRule(),
        base.weightGain(),
        base.psf() == null ? null : located(base.psf(), conf, setup),
        detection == null
            ? null
            : new DetectionImage(
                detection.name() == null ? null : located(detection.name(), conf, null),
                weights(detection.weights(), given, conf, setup),
                detection.localNoise(),
                detection.fixedSky()));
  }

  private @Nullable Weights weights(
      @Nullable Weights base, Given given, Configuration conf, @Nullable SextractorSetup setup)
      throws IOException {
    Weights weights = given.has("--noise") ? null : base;
    String typed = weight != null ? weight : variance != null ? variance : rms;
    if (typed != null) {
      Kind kind = weight != null ? Kind.WEIGHT : variance != null ? Kind.VARIANCE : Kind.RMS;
      weights =
          weights != null && weights.kind() == kind
              ? weights.named(CompanionName.parse(typed))
              : new Weights(
                  CompanionName.parse(typed),
                  kind,
                  kind != Kind.RMS,
                  Weights.usualLimit(kind),
                  Interpolation.NONE);
    }
    return weights == null ? null : weights.named(located(weights.name(), conf, setup));
  }

  /** A file that all frames share must be there now. */
  public static CompanionName located(
      CompanionName name, Configuration conf, @Nullable SextractorSetup setup) throws IOException {
    if (name.file().isEmpty() && name.selector().isEmpty()) {
      throw new IllegalArgumentException(
          "The name of a weight, mask, flag or detection image is empty");
    }
    if (!name.isShared() && !name.isAbsolute()) {
      return name;
    }
    Path path = Locations.resolve(name.file(), conf);
    FileTree tree = new FileTree(conf);
    if (name.isShared() && tree.find(path).isEmpty()) {
      Optional<String> beside =
          setup == null ? Optional.empty() : setup.besideConfiguration(name.file());
      path = beside.isEmpty() ? path : Locations.resolve(beside.get(), conf);
      if (tree.find(path).isEmpty()) {
        throw new BadInputException(
            name.file(),
            "there is no such weight, mask, flag image, detection image or PSF",
            "Name a file, an HDU as [WHT], or each frame's own as {name}.weight.fits.");
      }
    }
    return new CompanionName(ByteSources.displayName(path), name.selector());
  }
}
