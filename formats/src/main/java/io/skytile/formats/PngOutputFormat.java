package io.skytile.formats;

import io.skytile.formats.internal.registry.ImageFormat;

/** An {@link ImageOutputFormat} for PNG: one to four bands of uint8 or uint16, unstretched. */
public final class PngOutputFormat extends ImageOutputFormat {
  public PngOutputFormat() {
    super(ImageFormat.PNG);
  }
}
