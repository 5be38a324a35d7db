package io.skytile.formats.internal.image;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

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

  /** Flaws met so far that lost no pixel, such as missing padding; each names the file. */
  List<String> warnings();
}
