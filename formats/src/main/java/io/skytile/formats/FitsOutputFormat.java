package io.skytile.formats;

import io.skytile.formats.internal.registry.ImageFormat;

/** An {@link ImageOutputFormat} for FITS, plain or tile-compressed. */
public final class FitsOutputFormat extends ImageOutputFormat {
  public FitsOutputFormat() {
    super(ImageFormat.FITS);
  }
}
