package io.skytile.formats;

import io.skytile.formats.internal.registry.ImageFormat;

/** An {@link ImageOutputFormat} for ENVI: a data file and a header for each image. */
public final class EnviOutputFormat extends ImageOutputFormat {
  public EnviOutputFormat() {
    super(ImageFormat.ENVI);
  }
}
