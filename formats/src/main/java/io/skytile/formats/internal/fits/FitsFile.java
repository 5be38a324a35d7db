package io.skytile.formats.internal.fits;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.StoredFile;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.SoftReference;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A FITS file. Opening it reads every header and checks that no pixel is missing. */
public final class FitsFile implements ImageFile {
  static final int MAX_HDUS = 100_000;

  /** Only the headers of images stay in memory. */
  static final int MAX_IMAGE_CARDS = 1_000_000;

  private static final int COPY_BYTES = 1 << 20;
  private static final String EXTENSION = "XTENSION";

  /** The tasks of a file with so many HDUs share one reading of its headers. */
  private static final int MANY_HDUS = 256;

  private static final int MOST_REMEMBERED = 4;

  /** By the identity of their files, oldest first. */
  private static final Map<String, SoftReference<FitsFile>> SCANNED = new LinkedHashMap<>();

  private final ByteSource source;
  private final Map<Integer, ImageHdu> hdus = new LinkedHashMap<>();
  private final List<ByteRange> extents = new ArrayList<>();
  private final Map<Integer, String> otherHdus = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private List<ImageInfo> images = List.of();
  private List<String> primaryCards = List.of();
  private InheritedCards inherited = new InheritedCards(List.of());
  private long imageCards;

  private FitsFile(ByteSource source) {
    this.source = source;
  }

  /** Whether a file that starts with these bytes is FITS. */
  public static boolean matches(byte[] start) {
    return Cards.keyOf(new String(start, StandardCharsets.ISO_8859_1)).equals("SIMPLE");
  }

  /** Reads the headers. On success, closing the file closes the source. */
  public static FitsFile open(ByteSource source) throws IOException {
    FitsFile file = new FitsFile(source);
    String identity = source instanceof StoredFile stored ? stored.identity() : "";
    FitsFile known = remembered(identity);
    if (known != null) {
      file.takeHeadersOf(known);
      return file;
    }
    file.scan();
    file.images = Planes.attach(file.hdus.values().stream().map(ImageHdu::info).toList());
    if (file.extents.size() >= MANY_HDUS && !identity.isEmpty()) {
      remember(identity, file);
    }
    return file;
  }

  private static synchronized @Nullable FitsFile remembered(String identity) {
    SoftReference<FitsFile> known = SCANNED.get(identity);
    return known == null ? null : known.get();
  }

  private static synchronized void remember(String identity, FitsFile file) {
    SCANNED.put(identity, new SoftReference<>(file));
    if (SCANNED.size() > MOST_REMEMBERED) {
      SCANNED.remove(SCANNED.keySet().iterator().next());
    }
  }

  private void takeHeadersOf(FitsFile same) {
    hdus.putAll(same.hdus);
    extents.addAll(same.extents);
    otherHdus.putAll(same.otherHdus);
    warnings.addAll(same.warnings);
    images = same.images;
    primaryCards = same.primaryCards;
  }

  private void scan() throws IOException {
    long length = source.length();
    long position = 0;
    int index = 0;
    do {
      if (index == MAX_HDUS) {
        throw pastLimit(MAX_HDUS + " HDUs");
      }
      Header header = Header.read(source, index++, position);
      long dataBytes = header.dataBytes();
      long dataEnd = header.dataStart() + dataBytes;
      boolean isImage = addImage(header);
      if (dataBytes > 0 && dataEnd > length) {
        String cut =
            "it is truncated: HDU %d needs %d bytes but the file has %d"
                .formatted(header.index(), dataEnd, length);
        if (isImage || hdus.isEmpty()) {
          throw new BadInputException(source.name(), cut, Header.COPY_AGAIN);
        }
        warn(cut + "; that HDU holds no image, but any after it are lost");
        return;
      }
      long end = header.dataStart() + Header.padded(dataBytes);
      extents.add(new ByteRange(position, end - position));
      note(header);
      position = end;
    } while (position < length && startsExtension(position));
    if (position > length) {
      warn("the last " + (position - length) + " bytes of padding are missing");
    } else if (position < length) {
      warn((length - position) + " bytes after the last HDU are ignored");
    }
  }

  private void note(Header header) {
    ImageHdu hdu = hdus.get(header.index());
    // Compression moves a primary image, and its header, to the first extension.
    boolean moved = header.index() == 1 && header.cards().isTrue("ZSIMPLE");
    if (header.index() == 0 || (moved && hdu != null)) {
      primaryCards = hdu == null ? header.lines() : hdu.info().metadata().cards();
      inherited = new InheritedCards(primaryCards);
    } else if (hdu == null) {
      otherHdus.put(header.index(), header.cards().text("EXTNAME").orElse("").trim());
    }
  }

  private boolean startsExtension(long position) throws IOException {
    byte[] start = new byte[(int) Math.min(EXTENSION.length(), source.length() - position)];
    source.read(position, start, 0, start.length);
    return EXTENSION.startsWith(new String(start, StandardCharsets.ISO_8859_1));
  }

  private boolean addImage(Header header) throws IOException {
    String kind =
        header.index() == 0
            ? "IMAGE"
            : header.cards().text(EXTENSION).orElse("").trim().toUpperCase(Locale.ROOT);
    ImageHdu hdu;
    if ((kind.equals("IMAGE") || kind.equals("IUEIMAGE"))
        && ImageHeaders.hasPixels(header.axes("NAXIS"))) {
      hdu = PlainHdu.of(header, inherited);
    } else if (kind.equals("BINTABLE")
        && header.cards().isTrue("ZIMAGE")
        && ImageHeaders.hasPixels(header.axes("ZNAXIS"))) {
      hdu = CompressedHdu.of(header, inherited, source);
    } else {
      return false;
    }
    imageCards += header.lines().size();
    if (imageCards > MAX_IMAGE_CARDS) {
      throw pastLimit(MAX_IMAGE_CARDS + " cards in all image headers");
    }
    hdus.put(header.index(), hdu);
    return true;
  }

  private BadInputException pastLimit(String limit) {
    return new BadInputException(
        source.name(), "it is past the limit of " + limit, "Split it into several files.");
  }

  private void warn(String flaw) {
    warnings.add(source.name() + ": " + flaw);
  }

  @Override
  public Format format() {
    return Format.FITS;
  }

  /** Empty for a file of tables. */
  @Override
  public List<ImageInfo> images() {
    return images;
  }

  @Override
  public List<String> primaryCards() {
    return primaryCards;
  }

  @Override
  public Map<Integer, String> otherHdus() {
    return Collections.unmodifiableMap(otherHdus);
  }

  @Override
  public void copyHdu(int index, OutputStream out) throws IOException {
    ByteRange extent = extents.get(index);
    long stored = Math.min(extent.length(), source.length() - extent.offset());
    byte[] buffer = new byte[(int) Math.min(stored, COPY_BYTES)];
    for (long done = 0; done < stored; done += buffer.length) {
      int length = (int) Math.min(buffer.length, stored - done);
      source.read(extent.offset() + done, buffer, 0, length);
      out.write(buffer, 0, length);
    }
    out.write(new byte[(int) (extent.length() - stored)]);
  }

  @Override
  public ImageReader reader(ImageInfo image) throws IOException {
    ImageHdu hdu = hdus.get(image.index());
    if (hdu == null) {
      throw new BadInputException(
          source.name(),
          "HDU " + image.index() + " holds no image",
          "Pick one of " + hdus.keySet() + ".");
    }
    return hdu.reader(source);
  }

  @Override
  public String storage(ImageInfo image) {
    return hdus.get(image.index()) instanceof CompressedHdu compressed ? compressed.storage() : "";
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
