package io.skytile.cli.image;

import io.skytile.cli.run.Session;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.write.ImageTarget;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options of every command that writes images. */
public final class ImageOutputOptions {
  private static final int ORDER = 900;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--compress",
      paramLabel = "CODEC",
      order = ORDER,
      description = "Lossless: rice or gzip for FITS; deflate, zstd or lzw for GeoTIFF; or none.")
  private @Nullable String codec;

  @Option(
      names = "--quantize",
      paramLabel = "Q",
      order = ORDER + 1,
      description = "Lossy: store FITS floats with Rice, in steps of 1/Q of the noise. Try 16.")
  private @Nullable Double quantize;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = ORDER + 2,
      description = "For an output folder: fits, tiff, envi or png (default: as each input).")
  private @Nullable String format;

  @Option(
      names = "--cog",
      order = ORDER + 3,
      description = "Write Cloud-Optimised GeoTIFF: tiles and overviews (deflate by default).")
  private boolean cog;

  /** The file, or the folder if {@code name} ends in a slash, with these options. */
  public ImageTarget target(Configuration conf, String name, boolean overwrite, Session session) {
    if (quantize != null && !(quantize > 0 && Double.isFinite(quantize))) {
      throw usage("--quantize must be a positive number, not " + quantize);
    }
    ImageFormat chosen = format == null ? null : format(format);
    if (chosen != null && !name.endsWith("/") && ImageFormat.find(name).orElse(null) != chosen) {
      throw usage("--format is for folders; a file's format comes from its extension");
    }
    Compression compression = new Compression(codec(), quantize == null ? 0 : quantize, cog);
    return new ImageTarget(conf, name, overwrite, compression, chosen, session.history());
  }

  private Codec codec() {
    try {
      return codec == null ? Codec.DEFAULT : Codec.parse(codec);
    } catch (IllegalArgumentException unknown) {
      throw usage("--compress: " + unknown.getMessage());
    }
  }

  private ImageFormat format(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "fits" -> ImageFormat.FITS;
      case "tiff", "tif", "geotiff" -> ImageFormat.TIFF;
      case "envi", "img" -> ImageFormat.ENVI;
      case "png" -> ImageFormat.PNG;
      default -> throw usage("--format: '" + text + "' is not one of fits, tiff, envi and png");
    };
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
