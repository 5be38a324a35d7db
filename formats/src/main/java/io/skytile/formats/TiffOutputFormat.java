package io.skytile.formats;

import io.skytile.formats.internal.output.ImageFormat;

/** An {@link ImageOutputFormat} for GeoTIFF, which turns to BigTIFF when it must. */
public final class TiffOutputFormat extends ImageOutputFormat {
  public TiffOutputFormat() {
    super(ImageFormat.TIFF);
  }
}
