package io.skytile.cli.raster;

import io.skytile.cli.run.Session;
import io.skytile.cli.sky.MapOptions;
import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.sky.HeadFile;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.io.FileTree;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.plan.CompanionName;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.write.ImageTarget;
import io.skytile.solvers.internal.ops.coadd.Coadd;
import io.skytile.solvers.internal.ops.coadd.Combine;
import io.skytile.solvers.internal.run.Chain;
import io.skytile.solvers.internal.run.GatherJob;
import io.skytile.solvers.internal.run.Job;
import io.skytile.solvers.internal.run.Run;
import io.skytile.solvers.internal.run.RunFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code coadd} command. */
@Command(
    name = "coadd",
    description = "Resample frames of the sky onto one grid, and add them to a deep image.",
    footer = {
      "  skytile coadd night/ -o deep.fits --plot coverage.png",
      "  skytile coadd decam/ -o deep.fits --weight _ooi_=_oow_ --zero-point-key MAGZERO --combine clipped"
    })
public final class CoaddCommand extends GatherCommand {
  private static final String WEIGHT_MARK = ".weight";

  @Option(
      names = "--combine",
      paramLabel = "TYPE",
      order = 1,
      description = "weighted (default), average, median, clipped, sum, min or max.")
  private String combine = "weighted";

  @Option(
      names = "--weight",
      paramLabel = "NAME",
      order = 2,
      description =
          "Each frame's inverse variances: '[HDU]', '{name}.weight.fits', OLD=NEW or one file"
              + " (default: its WEIGHT HDU, else its noise).")
  private @Nullable String weight;

  @Option(
      names = "--absolute-weights",
      order = 3,
      description = "Do not scale weight maps to each frame's measured noise.")
  private boolean absoluteWeights;

  @Option(names = "--keep-sky", order = 4, description = "Do not subtract each frame's sky.")
  private boolean keepSky;

  @Option(
      names = "--zero-point-key",
      paramLabel = "KEY",
      order = 5,
      description = "Scale fluxes by the zero point in this header key, and not by FLXSCALE.")
  private @Nullable String zeroPointKey;

  @Option(
      names = "--zero-point",
      paramLabel = "MAG",
      order = 6,
      description = "With that key: the result's zero point (default: the first frame's).")
  private @Nullable Double zeroPoint;

  @Option(
      names = "--rms",
      paramLabel = "FILE",
      order = 7,
      description = "Also write each pixel's noise, for the --rms of extract.")
  private @Nullable String rms;

  @Override
  protected RunFiles files() {
    return files(weightsOf(output()), rms);
  }

  /** x.fits gets x.weight.fits. */
  private static String weightsOf(String image) {
    int end = ImageFileNames.stem(image).length();
    return image.substring(0, end) + WEIGHT_MARK + image.substring(end);
  }

  @Override
  protected Job prepare(Run run, Session session) throws IOException {
    Configuration conf = run.conf();
    ImageTarget image = target(run, session);
    if (ImageFormat.find(output()).orElse(null) == ImageFormat.PNG) {
      throw usage("A co-add needs real values; write FITS, and draw it with \"skytile preview\"");
    }
    refuseUnless(zeroPointKey != null, zeroPoint, "--zero-point", "--zero-point-key");
    Combine[] types = EnumSet.range(Combine.WEIGHTED, Combine.MAX).toArray(Combine[]::new);
    Optional<Path> head =
        grid().namesGrid()
            ? Optional.empty()
            : HeadFile.beside(Locations.resolve(output(), conf), conf);
    Coadd coadd =
        new Coadd(
            head.isPresent()
                ? GridOptions.ofHead(HeadFile.read(head.get(), conf))
                : grid().request(this, conf),
            grid().kernel(this),
            choice("--combine", combine.equalsIgnoreCase("mean") ? "average" : combine, types),
            outputType(),
            keepSky,
            !absoluteWeights,
            Objects.requireNonNullElse(zeroPointKey, ""),
            Objects.requireNonNullElse(zeroPoint, Double.NaN));
    CompanionName weights = weightName(conf);
    List<InputFile> frames = frames(run, weights);
    List<InputFile> alsoRead = new ArrayList<>(grid().files(conf));
    FileTree tree = new FileTree(conf);
    for (InputFile frame : frames) {
      if (weights != null) {
        tree.find(CompanionName.path(weights.fileOf(frame.name())))
            .ifPresent(file -> alsoRead.add(new InputFile(file, "")));
      }
    }
    Map<String, ImageTarget> planes = new LinkedHashMap<>();
    planes.put(Planes.WEIGHT, mapTarget(image, weightsOf(output())));
    if (rms != null) {
      planes.put(Coadd.RMS, mapTarget(image, rms));
    }
    return new GatherJob<>(
        run, Chain.of(frames), coadd, weights, alsoRead, outputs(image, planes), tile());
  }

  /** Never quantised, which would give empty pixels a weight. */
  private static ImageTarget mapTarget(ImageTarget image, String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    Codec codec = lower.endsWith(".fz") ? Codec.DEFLATE : Codec.DEFAULT;
    boolean cog = image.compression().cog() && lower.matches(".*\\.tiff?");
    Compression lossless = new Compression(codec, 0, cog);
    return new ImageTarget(image.conf(), name, image.overwrite(), lossless, null, image.command());
  }

  private @Nullable CompanionName weightName(Configuration conf) throws IOException {
    try {
      return weight == null ? null : MapOptions.located(CompanionName.parse(weight), conf, null);
    } catch (IllegalArgumentException wrong) {
      throw usage(String.valueOf(wrong.getMessage()));
    }
  }

  /** The inputs without the weight maps among them, which must not be added as frames. */
  private List<InputFile> frames(Run run, @Nullable CompanionName weights) throws IOException {
    List<InputFile> frames =
        run.list(inputs()).stream()
            .filter(file -> weights == null || !weights.matches(file.name()))
            .toList();
    if (frames.isEmpty()) {
      throw usage("All inputs are named like weight images; give the frames too");
    }
    Set<String> maps =
        frames.stream().map(frame -> weightsOf(frame.name())).collect(Collectors.toSet());
    for (InputFile frame : frames) {
      if (maps.contains(frame.name())) {
        throw new BadInputException(
            frame.name(),
            "it is named as the weight map of another input",
            "Add --weight '{name}.weight.fits' to use it so, or leave it out.");
      }
    }
    return frames;
  }
}
