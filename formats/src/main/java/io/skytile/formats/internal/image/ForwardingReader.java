package io.skytile.formats.internal.image;

import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.IOException;

/**
 * The pixels of an image within a container, which gives it a description and a layout of its own.
 */
public record ForwardingReader(ImageInfo info, ImageReader content, PixelLayout layout)
    implements ImageReader {
  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    content.read(window, firstBand, bands, out);
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    content.readStored(window, firstBand, bands, out);
  }
}
