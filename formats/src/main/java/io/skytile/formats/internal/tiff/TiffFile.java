package io.skytile.formats.internal.tiff;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.coordinates.Georeference;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.Closing;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A TIFF or BigTIFF file. Its image is the first IFD, as in GDAL. */
public final class TiffFile implements ImageFile {
  /** Writers pad to a word, and a cloud-optimised file repeats its last four bytes. */
  private static final int MOST_PADDING_BYTES = 8;

  /** Each overview halves the image, so no real file comes near this. */
  private static final int MOST_COMPANIONS = 32;

  private final HeaderBytes file;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final DirectoryChain chain;
  private final Page page;
  private final TiffReader reader;
  private final Map<Long, TiffReader> companions = new HashMap<>();

  private TiffFile(ByteSource source) throws IOException {
    this.file = new HeaderBytes(source);
    this.chain = DirectoryChain.walk(file, this::warn);
    this.page = Page.of(chain.first(), this::warn);
    this.reader = new TiffReader(page, MetadataTags.read(page));
    if (chain.pages() > 0) {
      warn("only the first of its " + (chain.pages() + 1) + " pages is read");
    }
    warnOfJunk();
  }

  /** Whether a file that starts with these bytes is a TIFF. */
  public static boolean recognises(byte[] head) {
    return HeaderBytes.isTiff(head);
  }

  /** On success, closing the result closes the source. */
  public static TiffFile open(ByteSource source) throws IOException {
    return new TiffFile(source);
  }

  /** A nodata value in GDAL's notation as an encoding holds it; null if no sample can equal it. */
  public static @Nullable Number nodata(SampleType type, String text) {
    return SampleFormat.of(type).nodata(text);
  }

  @Override
  public Format format() {
    return Format.TIFF;
  }

  @Override
  public List<ImageInfo> images() {
    return List.of(reader.info());
  }

  @Override
  public ImageReader reader(ImageInfo image) {
    return reader;
  }

  /** Smaller copies of the image, largest first. They have its encoding, but no coordinates. */
  public List<ImageReader> overviews() throws IOException {
    ImageInfo full = reader.info();
    Metadata metadata = full.metadata().withGeoreference(Georeference.NONE).withCards(List.of());
    List<ImageReader> overviews = new ArrayList<>();
    for (long position : chain.overviews().stream().limit(MOST_COMPANIONS).toList()) {
      companion(position, full.bands(), full.encoding(), metadata).ifPresent(overviews::add);
    }
    overviews.sort(Comparator.comparingInt(overview -> -overview.info().width()));
    return overviews;
  }

  @Override
  public Optional<ImageReader> mask() throws IOException {
    if (chain.masks().isEmpty()) {
      return Optional.empty();
    }
    Optional<ImageReader> mask =
        companion(chain.masks().get(0), 1, Encoding.of(SampleType.UINT8), Metadata.NONE)
            .filter(found -> found.info().bounds().equals(reader.info().bounds()));
    if (mask.isEmpty()) {
      warn("its mask is passed over, since it is not one band of the image's size");
    }
    return mask;
  }

  @Override
  public String storage(ImageInfo image) {
    Geometry geometry = page.geometry();
    List<String> words = new ArrayList<>();
    if (file.wordBytes() == Long.BYTES) {
      words.add("BigTIFF");
    }
    String codec =
        page.scheme() == Scheme.NONE ? "" : page.scheme().name().toLowerCase(Locale.ROOT) + " ";
    if (geometry.tiled()) {
      words.add(codec + "tiles of " + geometry.chunkWidth() + " x " + geometry.chunkHeight());
    } else if (!codec.isEmpty()) {
      words.add(codec + "strips of " + counted(geometry.chunkHeight(), "row"));
    }
    if (page.predictor() != Predictor.NONE) {
      words.add("predictor " + page.predictor());
    }
    if (page.format().isPacked()) {
      words.add(geometry.bits() + "-bit samples");
    }
    if (geometry.planes() > 1) {
      words.add("planar");
    }
    if (!chain.overviews().isEmpty()) {
      words.add(counted(chain.overviews().size(), "overview"));
    }
    if (!chain.masks().isEmpty()) {
      words.add("mask");
    }
    return String.join(", ", words);
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() throws IOException {
    Closing.all(
        List.<Closeable>of(reader::close, () -> Closing.all(companions.values()), file.source()));
  }

  /** Empty if the IFD has other bands or samples than these, as a thumbnail does. */
  private Optional<ImageReader> companion(
      long position, int bands, Encoding encoding, Metadata metadata) throws IOException {
    if (!companions.containsKey(position)) {
      Page other = Page.of(new Directory(file, position), this::warn);
      Geometry size = other.geometry();
      if (size.bands() != bands || other.format().type() != encoding.type()) {
        return Optional.empty();
      }
      ImageInfo info =
          ImageInfo.only(
              file.source().name(), size.width(), size.height(), bands, encoding, metadata);
      companions.put(position, new TiffReader(other, info));
    }
    return Optional.ofNullable(companions.get(position));
  }

  private void warnOfJunk() throws IOException {
    long end = Math.max(chain.end(), page.storage().end());
    List<Long> others = chain.companions();
    if (others.size() > MOST_COMPANIONS) {
      return;
    }
    for (int i = others.size() - 1; i >= 0 && file.length() - end > MOST_PADDING_BYTES; i--) {
      try {
        end =
            Math.max(end, Page.of(new Directory(file, others.get(i)), this::warn).storage().end());
      } catch (BadInputException broken) {
        warn("an overview or mask is unreadable: " + broken.reason());
        return;
      }
    }
    if (file.length() - end > MOST_PADDING_BYTES) {
      warn(file.length() - end + " bytes at its end belong to no image");
    }
  }

  private void warn(String flaw) {
    warnings.add(file.source().name() + ": " + flaw);
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
