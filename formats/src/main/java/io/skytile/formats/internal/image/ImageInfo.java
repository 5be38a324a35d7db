package io.skytile.formats.internal.image;

import io.skytile.formats.BadInputException;
import io.skytile.tiling.Window;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * One image of a file.
 *
 * @param file the file's name as messages and catalogues show it
 * @param index the HDU index in a FITS file, else 0
 * @param name the EXTNAME, or empty
 * @param axes how many axes the file declares, not counting trailing ones of length 1 past the
 *     second: 1 for a spectrum, 2 for a frame, more for a cube
 * @param planes the descriptions of its {@link ImageSource#planes}, by their keys in {@link Planes}
 */
public record ImageInfo(
    String file,
    int index,
    String name,
    int axes,
    int width,
    int height,
    int bands,
    Encoding encoding,
    Metadata metadata,
    Map<String, ImageInfo> planes)
    implements Serializable {
  /** The most columns or rows that an image may have. */
  public static final int MAX_SIDE = 1 << 30;

  /** The most bands that an image may have. */
  public static final int MAX_BANDS = 1 << 24;

  /** An image without planes. */
  public ImageInfo(
      String file,
      int index,
      String name,
      int axes,
      int width,
      int height,
      int bands,
      Encoding encoding,
      Metadata metadata) {
    this(file, index, name, axes, width, height, bands, encoding, metadata, Map.of());
  }

  /** Refuses a file that declares dimensions past the limits. */
  public static void requireWithinLimits(String file, long width, long height, long bands)
      throws BadInputException {
    if (width > MAX_SIDE || height > MAX_SIDE || bands > MAX_BANDS) {
      throw new BadInputException(
          file,
          "an image of %d x %d x %d is past the limits of %d a side and %d bands"
              .formatted(width, height, bands, MAX_SIDE, MAX_BANDS),
          "Check its header, or cut it into several files.");
    }
  }

  /** The image of a format whose files hold only one. */
  public static ImageInfo only(
      String file, int width, int height, int bands, Encoding encoding, Metadata metadata) {
    return new ImageInfo(file, 0, "", bands > 1 ? 3 : 2, width, height, bands, encoding, metadata);
  }

  public Window bounds() {
    return new Window(0, 0, width, height);
  }

  /** Rejects a request for samples that this image does not have. */
  public void requireInside(Window window, int firstBand, int count) {
    if (!bounds().contains(window) || firstBand < 0 || count < 1 || count > bands - firstBand) {
      throw new IllegalArgumentException(
          "%d band(s) from %d of %s are outside the %d x %d x %d image of %s"
              .formatted(count, firstBand, window, width, height, bands, file));
    }
  }

  /** A result on this image's grid, without planes. */
  public ImageInfo with(int bands, Encoding encoding, Metadata metadata) {
    return new ImageInfo(
        file,
        index,
        name,
        bands > 1 ? 3 : Math.min(axes, 2),
        width,
        height,
        bands,
        encoding,
        metadata);
  }

  /** The same pixels, otherwise described. */
  public ImageInfo withMetadata(Metadata metadata) {
    return new ImageInfo(file, index, name, axes, width, height, bands, encoding, metadata, planes);
  }

  /** This image with other planes. */
  public ImageInfo withPlanes(Map<String, ImageInfo> others) {
    return planes.isEmpty() && others.isEmpty()
        ? this
        : new ImageInfo(
            file, index, name, axes, width, height, bands, encoding, metadata, Map.copyOf(others));
  }

  public ImageInfo withEncoding(Encoding other) {
    return new ImageInfo(file, index, name, axes, width, height, bands, other, metadata, planes);
  }

  /** Refuses an image of several bands. Takes what is made of it, such as "a background". */
  public void requireOneBand(String product) throws BadInputException {
    if (bands != 1) {
      throw new BadInputException(
          file,
          "it has " + bands + " bands, and " + product + " is of one",
          "Save one band as an image of its own.");
    }
  }

  /** Refuses images that differ in their number of bands. */
  public static void requireSameBands(List<ImageInfo> images) throws BadInputException {
    ImageInfo first = images.get(0);
    for (ImageInfo image : images) {
      if (image.bands() != first.bands()) {
        throw new BadInputException(
            image.file(),
            "it has %d band(s), but %s has %d"
                .formatted(image.bands(), first.file(), first.bands()),
            "Pick a band of each with \"skytile calc\".");
      }
    }
  }
}
