package io.skytile.formats.internal.image;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An open file of images. Not thread-safe. */
public interface ImageFile extends Closeable {
  Format format();

  /** Every image that has pixels, in file order. */
  List<ImageInfo> images() throws IOException;

  /** A reader for one of {@link #images}. */
  ImageReader reader(ImageInfo image) throws IOException;

  /** A few words for people on how an image is compressed or laid out; empty if it is plain. */
  default String storage(ImageInfo image) throws IOException {
    return "";
  }

  /** The header of a FITS file's primary HDU. */
  default List<String> primaryCards() {
    return List.of();
  }

  /** The names of a FITS file's extensions that hold no image, such as tables, by their index. */
  default Map<Integer, String> otherHdus() {
    return Map.of();
  }

  /** Copies an extension of a FITS file as it is stored. */
  default void copyHdu(int index, OutputStream out) throws IOException {
    throw new UnsupportedOperationException("Only a FITS file has extensions");
  }

  /** The mask that the file holds for its image: one band, 0 where a pixel is missing. */
  default Optional<ImageReader> mask() throws IOException {
    return Optional.empty();
  }

  /** Flaws met so far that lost no pixel, such as missing padding; each names the file. */
  List<String> warnings();
}
