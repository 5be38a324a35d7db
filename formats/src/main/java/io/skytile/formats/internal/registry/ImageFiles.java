package io.skytile.formats.internal.registry;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.envi.EnviFile;
import io.skytile.formats.internal.envi.EnviNames;
import io.skytile.formats.internal.fits.FitsFile;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.io.Section;
import io.skytile.formats.internal.io.StoredFile;
import io.skytile.formats.internal.tiff.TiffFile;
import io.skytile.formats.internal.tileset.TileSet;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Opens an image file of any format, which it tells from the bytes. */
public final class ImageFiles {
  private static final int MAGIC_BYTES = 64;

  /** By their first bytes in hexadecimal. */
  private static final Map<String, String> OTHER_PACKERS =
      Map.of(
          "1f9d", "Unix compress", "fd377a585a", "xz", "28b52ffd", "Zstandard", "504b0304", "zip");

  private ImageFiles() {}

  /**
   * Fails with a BadInputException if the file is missing, empty, truncated or not an image. An
   * ENVI image may be named by its header or by its data file. A path may end in a {@link Section}.
   */
  public static ImageFile open(Path path, Configuration conf) throws IOException {
    Optional<Section> section = Section.of(ByteSources.displayName(path));
    if (section.isPresent()) {
      return SectionFile.of(open(Section.strip(path), conf), section.get());
    }
    StoredFile stored;
    try {
      stored = ByteSources.openStored(path, conf);
    } catch (BadInputException noFile) {
      // An image of a tile set has a path at which no file lies.
      TileSet set = TileSet.owning(path, conf).orElseThrow(() -> noFile);
      return RestatedFile.of(set.open(path, conf, ImageFiles::open), null, conf);
    }
    try {
      byte[] start = stored.start(MAGIC_BYTES);
      if (start.length > 0 && EnviNames.isHeader(path.getName()) && !describesItself(start)) {
        stored.close();
        Path data = EnviFile.dataPath(path, conf);
        stored = ByteSources.openStored(data, conf);
        return RestatedFile.of(
            open(stored, stored.start(MAGIC_BYTES), Optional.of(path), conf), data, conf);
      }
      // A file that says what it is does not justify a search of its folder.
      boolean known = describesItself(start) || stored.isCompressed();
      Optional<Path> header =
          known ? EnviFile.likelyHeaderPath(path, conf) : EnviFile.headerPath(path, conf);
      return RestatedFile.of(
          FileUnderHead.of(open(stored, start, header, conf), path, conf), path, conf);
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, stored);
      throw failure;
    }
  }

  /** Opens FITS or TIFF content. On success, closing the result closes the source. */
  public static ImageFile open(ByteSource source) throws IOException {
    byte[] start = source.start(MAGIC_BYTES);
    if (FitsFile.matches(start)) {
      return FitsFile.open(source);
    }
    if (TiffFile.recognises(start)) {
      return TiffFile.open(source);
    }
    throw notAnImage(source.name(), start);
  }

  private static ImageFile open(
      StoredFile stored, byte[] start, Optional<Path> header, Configuration conf)
      throws IOException {
    if (header.isEmpty() || stored.length() == 0) {
      return stored.isCompressed() ? openCompressed(stored, Optional.empty()) : open(stored);
    }
    try (ByteSource text = ByteSources.openStored(header.get(), conf)) {
      boolean raw = !describesItself(start) && !stored.isCompressed();
      if (raw || EnviFile.describesExactly(text, stored)) {
        return EnviFile.open(text, stored);
      }
      return stored.isCompressed() ? openCompressed(stored, Optional.of(text)) : open(stored);
    }
  }

  private static ImageFile openCompressed(StoredFile stored, Optional<ByteSource> enviHeader)
      throws IOException {
    byte[] start = stored.peekDecompressed(MAGIC_BYTES);
    if (!describesItself(start) && enviHeader.isEmpty()) {
      throw notAnImage(stored.name(), start);
    }
    ByteSource content = stored.decompress();
    try {
      ImageFile file =
          describesItself(start) ? open(content) : EnviFile.open(enviHeader.get(), content);
      return new UnsplittableFile(file, stored.length());
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, content);
      throw failure;
    }
  }

  private static boolean describesItself(byte[] start) {
    return FitsFile.matches(start) || TiffFile.recognises(start);
  }

  private static BadInputException notAnImage(String name, byte[] start) {
    String hex = HexFormat.of().formatHex(start);
    for (Map.Entry<String, String> packer : OTHER_PACKERS.entrySet()) {
      if (hex.startsWith(packer.getKey())) {
        return new BadInputException(
            name,
            "it is packed with " + packer.getValue() + ", which is not supported",
            "Unpack it first; gzip and bzip2 files are read as they are.");
      }
    }
    return start.length == 0
        ? new BadInputException(name, "it is empty", "Copy it from its source again.")
        : new BadInputException(
            name,
            "it is not a FITS, TIFF or ENVI image",
            "Check that it is the right file; ENVI data need their .hdr file beside them.");
  }
}
