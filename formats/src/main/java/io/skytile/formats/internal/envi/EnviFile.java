package io.skytile.formats.internal.envi;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.decode.RawSamples;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** An ENVI image, which goes by the name of its data file. */
public final class EnviFile implements ImageFile {
  private final RawSamples samples;
  private final ByteOrder order;
  private final List<String> warnings;

  private EnviFile(RawSamples samples, ByteOrder order, List<String> warnings) {
    this.samples = samples;
    this.order = order;
    this.warnings = List.copyOf(warnings);
  }

  /** Reads the header. On success, closing the result closes {@code data}. */
  public static EnviFile open(ByteSource headerText, ByteSource data) throws IOException {
    EnviHeader header = EnviHeader.read(headerText);
    ImageInfo stored = header.describe(data.name());
    long end = dataEnd(header, stored);
    if (end > data.length()) {
      throw new BadInputException(
          data.name(),
          "it is truncated: its header calls for %d bytes but it has %d"
              .formatted(end, data.length()),
          "Copy it from its source again, or mend " + header.file() + ".");
    }
    List<String> warnings = new ArrayList<>();
    if (end < data.length()) {
      warnings.add(
          "%s: %d bytes after the last sample are ignored"
              .formatted(data.name(), data.length() - end));
    }
    if (header.order().isEmpty() && stored.encoding().type().bytes() > 1) {
      warnings.add(data.name() + ": its header has no byte order; little-endian is assumed");
    }
    if (header.word("interleave").isEmpty() && stored.bands() > 1) {
      warnings.add(data.name() + ": its header has no interleave; BSQ is assumed");
    }
    ImageInfo image =
        stored.with(
            stored.bands(),
            EnviMetadata.encoding(header.fields(), stored.bands(), stored.encoding()),
            EnviMetadata.parse(header.fields(), stored.bands()));
    return new EnviFile(
        new RawSamples(data, header.offset(), header.interleave(), image),
        header.order().orElse(ByteOrder.LITTLE_ENDIAN),
        warnings);
  }

  /**
   * Whether the header describes a file of just this length, as it is stored. Raw samples can
   * happen to start as a TIFF or gzip file does.
   */
  public static boolean describesExactly(ByteSource headerText, ByteSource data)
      throws IOException {
    try {
      EnviHeader header = EnviHeader.read(headerText);
      return header.word("file compression").orElse("0").equals("0")
          && dataEnd(header, header.describe(data.name())) == data.length();
    } catch (BadInputException notEnvi) {
      return false;
    }
  }

  private static long dataEnd(EnviHeader header, ImageInfo image) throws BadInputException {
    long pixelBytes = (long) image.bands() * image.encoding().type().bytes();
    try {
      return Math.addExact(header.offset(), Math.multiplyExact(image.bounds().area(), pixelBytes));
    } catch (ArithmeticException overflow) {
      throw new BadInputException(
          header.file(), "it declares more data than the limit of 2^63 bytes", "Mend the header.");
    }
  }

  /** The header beside a data file, if it has one of the usual names. */
  public static Optional<Path> likelyHeaderPath(Path data, Configuration conf) throws IOException {
    for (String base : EnviNames.headerBases(data.getName())) {
      for (String extension : List.of(".hdr", ".HDR")) {
        Path header = ByteSources.sibling(data, base + extension);
        if (ByteSources.isFile(header, conf)) {
          return Optional.of(header);
        }
      }
    }
    return Optional.empty();
  }

  /** The header beside a data file, if there is one. */
  public static Optional<Path> headerPath(Path data, Configuration conf) throws IOException {
    Optional<Path> likely = likelyHeaderPath(data, conf);
    if (likely.isPresent() || EnviNames.headerBases(data.getName()).isEmpty()) {
      return likely;
    }
    // Names that differ in letter case are one name where the files were made.
    return EnviNames.dataByHeader(ByteSources.siblingFiles(data, conf)).entrySet().stream()
        .filter(pair -> pair.getValue().contains(data.getName()))
        .map(pair -> ByteSources.sibling(data, pair.getKey()))
        .findFirst();
  }

  /** The data file of a header; any other path is returned as it is. */
  public static Path dataPath(Path path, Configuration conf) throws IOException {
    if (!EnviNames.isHeader(path.getName())) {
      return path;
    }
    String base = EnviNames.base(path.getName());
    // Listing the folder for each of its headers would take quadratic time.
    List<String> names = new ArrayList<>(List.of(path.getName()));
    addIfFile(path, base, conf, names);
    for (String extension : EnviNames.DATA_EXTENSIONS) {
      addIfFile(path, base + "." + extension, conf, names);
    }
    Map<String, List<String>> pairs =
        EnviNames.dataByHeader(names.size() == 2 ? names : ByteSources.siblingFiles(path, conf));
    List<String> data = pairs.getOrDefault(path.getName(), names.subList(1, names.size()));
    String name = ByteSources.displayName(path);
    if (data.isEmpty()) {
      throw new BadInputException(
          name,
          "this header has no data file beside it",
          "Put " + base + " or " + base + ".img in the same folder.");
    }
    if (data.size() > 1) {
      throw new BadInputException(
          name,
          "this header fits several data files: " + data.stream().sorted().toList(),
          "Name the data file instead.");
    }
    return ByteSources.sibling(path, data.get(0));
  }

  private static void addIfFile(Path header, String name, Configuration conf, List<String> names)
      throws IOException {
    if (!EnviNames.isHeader(name) && ByteSources.isFile(ByteSources.sibling(header, name), conf)) {
      names.add(name);
    }
  }

  @Override
  public Format format() {
    return Format.ENVI;
  }

  @Override
  public List<ImageInfo> images() {
    return List.of(samples.image());
  }

  @Override
  public ImageReader reader(ImageInfo image) {
    return new EnviReader(samples, order);
  }

  @Override
  public String storage(ImageInfo image) {
    return samples.interleave()
        + (order == ByteOrder.BIG_ENDIAN ? ", big" : ", little")
        + "-endian";
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public void close() throws IOException {
    samples.source().close();
  }
}
