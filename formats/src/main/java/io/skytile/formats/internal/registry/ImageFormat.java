package io.skytile.formats.internal.registry;

import io.skytile.formats.internal.coordinates.Crs;
import io.skytile.formats.internal.coordinates.Wkt;
import io.skytile.formats.internal.envi.EnviEncoder;
import io.skytile.formats.internal.fits.FitsEncoders;
import io.skytile.formats.internal.fits.HduPlace;
import io.skytile.formats.internal.image.Band;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.png.PngEncoder;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.tiff.GeoTiffEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The formats that images are written in, with their extensions and codecs. */
public enum ImageFormat {
  FITS(
      "FITS",
      List.of(".fits", ".fit", ".fts", ".fits.fz", ".fz"),
      List.of(Codec.NONE, Codec.RICE, Codec.DEFLATE)),
  TIFF(
      "GeoTIFF",
      List.of(".tif", ".tiff"),
      List.of(Codec.NONE, Codec.DEFLATE, Codec.ZSTD, Codec.LZW)),
  ENVI("ENVI", List.of(".img"), List.of(Codec.NONE)),
  PNG("PNG", List.of(".png"), List.of(Codec.DEFLATE));

  private final String title;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> extensions;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<Codec> codecs;

  ImageFormat(String title, List<String> extensions, List<Codec> codecs) {
    this.title = title;
    this.extensions = extensions;
    this.codecs = codecs;
  }

  /** The format that a name's extension stands for, in any letter case. */
  public static Optional<ImageFormat> find(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    for (ImageFormat format : values()) {
      if (format.extensions.stream().anyMatch(lower::endsWith)) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  /** Like {@link #find}, but refuses an unknown extension. */
  public static ImageFormat of(String name) throws OutputException {
    return find(name)
        .orElseThrow(
            () ->
                new OutputException(
                    name,
                    "its extension names no image format",
                    "Use .fits, .fits.fz, .tif, .img (ENVI) or .png."));
  }

  /** The usual extension, with its dot. */
  public String extension() {
    return extensions.get(0);
  }

  public boolean takes(Codec codec) {
    return codec == Codec.DEFAULT || codecs.contains(codec);
  }

  /** Refuses a codec or quantisation that this format lacks. */
  public void check(String name, Compression compression) throws OutputException {
    if (!takes(compression.codec())) {
      throw new OutputException(
          name,
          title + " has no codec " + compression.codec(),
          codecs.stream().map(Codec::toString).collect(Collectors.joining(", ", "It takes ", ".")));
    }
    if (compression.cog() && this != TIFF) {
      throw new OutputException(
          name, "--cog is for GeoTIFF", "Write .tif, or add --format tiff for a folder.");
    }
    boolean rice = compression.codec() == Codec.RICE || compression.codec() == Codec.DEFAULT;
    if (compression.quantize() > 0 && (this != FITS || !rice)) {
      throw new OutputException(
          name, "only FITS with Rice quantises floats", "Leave out --quantize, or write .fits.fz.");
    }
  }

  /** What other programs will misread in a file of this format, though skytile reads it rightly. */
  public Optional<String> loss(ImageSpec spec) {
    Crs crs = spec.metadata().georeference().crs();
    if (this == FITS && spec.metadata().bands().stream().anyMatch(Band::isScaled)) {
      return Optional.of(
          "FITS has one scale for all bands, and these have their own, so other programs will see the stored values;"
              + " \"skytile calc a\" writes the physical ones");
    }
    return this == ENVI && crs.isStated() && crs.mapInfo().isEmpty() && Wkt.of(crs).isEmpty()
        ? Optional.of(
            "its coordinate system has no well-known text here, so other programs will see none; GeoTIFF keeps it")
        : Optional.empty();
  }

  /** The encoder for a file's name, or a refusal of what its format cannot hold. */
  public static ImageEncoder encoder(String name, ImageSpec asked) throws OutputException {
    return encoder(name, asked, HduPlace.ALONE);
  }

  /** The same for one of several images, which only FITS can hold. */
  public static ImageEncoder encoder(String name, ImageSpec asked, HduPlace place)
      throws OutputException {
    ImageFormat format = of(name);
    format.check(name, asked.compression());
    ImageSpec spec =
        asked.withCompression(
            new Compression(format.codec(name, asked), asked.compression().quantize()));
    return switch (format) {
      case FITS -> FitsEncoders.create(name, spec, place);
      case TIFF -> new GeoTiffEncoder(name, spec);
      case ENVI -> new EnviEncoder(name, spec);
      case PNG -> new PngEncoder(name, spec);
    };
  }

  private Codec codec(String name, ImageSpec spec) {
    Compression compression = spec.compression();
    if (compression.codec() != Codec.DEFAULT) {
      return compression.codec();
    }
    if (compression.quantize() > 0) {
      return Codec.RICE;
    }
    if (name.toLowerCase(Locale.ROOT).endsWith(".fz")) {
      return spec.encoding().type().isInteger() ? Codec.RICE : Codec.DEFLATE;
    }
    return codecs.get(0);
  }
}
