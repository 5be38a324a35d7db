package io.skytile.formats;

import io.skytile.formats.internal.registry.ImageFormat;

/** An {@link ImageOutputFormat} for GeoTIFF, which turns to BigTIFF when it must. */
public final class TiffOutputFormat extends ImageOutputFormat {
  public TiffOutputFormat() {
    super(ImageFormat.TIFF);
  }
}
