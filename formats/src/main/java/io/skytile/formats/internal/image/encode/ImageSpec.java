package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.Window;
import java.io.Serializable;

/**
 * An image that is to be written.
 *
 * @param compression an encoder never sees {@link Codec#DEFAULT}, or a codec of another format
 * @param rowMultiple every run starts at a multiple of this: 1 if runs start anywhere, and 0 if the
 *     image is written as one run
 */
public record ImageSpec(
    int width,
    int height,
    int bands,
    Encoding encoding,
    Metadata metadata,
    Compression compression,
    int rowMultiple)
    implements Serializable {
  public ImageSpec {
    if (width <= 0 || height <= 0 || bands <= 0) {
      throw new IllegalArgumentException(
          "An image must not be empty: " + width + "x" + height + "x" + bands);
    }
  }

  /** An image with the default compression, whose runs start anywhere. */
  public static ImageSpec of(
      int width, int height, int bands, Encoding encoding, Metadata metadata) {
    return new ImageSpec(width, height, bands, encoding, metadata, Compression.DEFAULT, 1);
  }

  /** An image like one that was read. */
  public static ImageSpec like(ImageInfo image) {
    return of(image.width(), image.height(), image.bands(), image.encoding(), image.metadata());
  }

  /** Physical values that are computed band by band from an image. */
  public static ImageSpec floatsLike(ImageInfo image) {
    Encoding floats = Encoding.of(SampleType.FLOAT32);
    return of(image.width(), image.height(), image.bands(), floats, image.metadata().unscaled());
  }

  public ImageSpec withCompression(Compression changed) {
    return new ImageSpec(width, height, bands, encoding, metadata, changed, rowMultiple);
  }

  public ImageSpec withMetadata(Metadata changed) {
    return new ImageSpec(width, height, bands, encoding, changed, compression, rowMultiple);
  }

  public ImageSpec withRowMultiple(int changed) {
    return new ImageSpec(width, height, bands, encoding, metadata, compression, changed);
  }

  public Window bounds() {
    return new Window(0, 0, width, height);
  }

  /** The stored bytes of one row of one band. */
  public long bandRowBytes() {
    return (long) width * encoding.type().bytes();
  }
}
