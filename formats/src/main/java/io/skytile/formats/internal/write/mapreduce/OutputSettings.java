package io.skytile.formats.internal.write.mapreduce;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageFileNames;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.io.Locations;
import io.skytile.formats.internal.registry.ImageFiles;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** What a job's configuration says of its images. */
public record OutputSettings(Configuration conf, ImageFormat format) {
  public static final String CODEC = "skytile.output.codec";
  public static final String QUANTIZE = "skytile.output.quantize";
  public static final String TYPE = "skytile.output.type";
  public static final String NODATA = "skytile.output.nodata";

  private static final String SOURCE_TYPE = "source";

  /** The type's name in lower case, if it is one. */
  public static String checkType(String type) {
    List<String> known = new ArrayList<>(List.of(SOURCE_TYPE));
    Arrays.stream(SampleType.values())
        .filter(candidate -> !candidate.isComplex())
        .forEach(real -> known.add(SampleBytes.name(real)));
    String name = type.strip().toLowerCase(Locale.ROOT);
    if (!known.contains(name)) {
      throw new IllegalArgumentException(
          "'" + type + "' is not a sample type; use one of " + known);
    }
    return name;
  }

  /** Refuses a codec or type that the format cannot hold, before any task runs. */
  public void check(String folder) throws OutputException {
    String name = folder + "/*" + format.extension();
    format.check(name, compression());
    if (!type().equals(SOURCE_TYPE)) {
      ImageSpec spec = ImageSpec.of(1, 1, 1, namedEncoding(), Metadata.NONE);
      ImageFormat.encoder(name, spec.withCompression(compression()));
    }
  }

  /** The name of the file for a key's file. */
  public String name(String file) {
    return named(stem(file));
  }

  /** A file's name without its folder and extensions. */
  public static String stem(String file) {
    return ImageFileNames.stem(file.substring(file.lastIndexOf('/') + 1));
  }

  /** A stem with the extension of the format. */
  public String named(String stem) {
    boolean packed = format == ImageFormat.FITS && compression().compresses();
    return stem + format.extension() + (packed ? ".fz" : "");
  }

  /** Describes the image that a key belongs to. */
  public ImageSpec spec(String file, int index, Window bounds, int bands) throws IOException {
    return spec(
        file, source(file, index).filter(image -> image.bounds().equals(bounds)), bounds, bands);
  }

  /** Describes an image on the grid of a stored one. */
  public ImageSpec spec(ImageInfo source, int bands) throws IOException {
    return spec(source.file(), Optional.of(source), source.bounds(), bands);
  }

  private ImageSpec spec(String file, Optional<ImageInfo> source, Window bounds, int bands)
      throws IOException {
    Metadata metadata = source.map(ImageInfo::metadata).orElse(Metadata.NONE);
    if (source.isPresent() && source.get().bands() != bands) {
      metadata = metadata.withoutBands();
    }
    Encoding encoding;
    if (type().equals(SOURCE_TYPE)) {
      encoding =
          source
              .orElseThrow(
                  () ->
                      new OutputException(
                          name(file),
                          file + " is no image of its size, so its type is unknown",
                          "Name a type with setSampleType."))
              .encoding();
      // Values are physical, so a scale that is not the encoding's no longer applies.
      metadata = metadata.unscaled().withColour(metadata.colour());
    } else {
      encoding = namedEncoding();
      metadata = metadata.unscaled();
    }
    return ImageSpec.of(bounds.width(), bounds.height(), bands, encoding, metadata)
        .withCompression(compression());
  }

  /** The path of a key's file, where a name without a scheme is a local one. */
  public Path path(String file) throws IOException {
    return file.startsWith("/") ? new Path("file", null, file) : Locations.resolve(file, conf);
  }

  private Optional<ImageInfo> source(String file, int index) throws IOException {
    try (ImageFile open = ImageFiles.open(path(file), conf)) {
      return open.images().stream().filter(image -> image.index() == index).findFirst();
    } catch (BadInputException madeUpName) {
      return Optional.empty();
    }
  }

  private String type() {
    return checkType(conf.get(TYPE, format == ImageFormat.PNG ? "uint8" : "float32"));
  }

  private Encoding namedEncoding() {
    SampleType type = SampleType.valueOf(type().toUpperCase(Locale.ROOT));
    double nodata = conf.getDouble(NODATA, Double.NaN);
    if (Double.isNaN(nodata)) {
      return Encoding.of(type);
    }
    if (!type.isInteger()) {
      return new Encoding(type, 1, 0, nodata);
    }
    long whole = (long) nodata;
    long most = type == SampleType.UINT64 ? Long.MAX_VALUE : SampleBytes.most(type);
    if (whole != nodata || whole < SampleBytes.least(type) || whole > most) {
      throw new IllegalArgumentException("The nodata value " + nodata + " is no " + type());
    }
    return new Encoding(type, 1, 0, whole);
  }

  private Compression compression() {
    String codec = conf.get(CODEC);
    return new Compression(
        codec == null ? Codec.DEFAULT : Codec.parse(codec), conf.getDouble(QUANTIZE, 0));
  }
}
