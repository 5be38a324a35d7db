package io.skytile.formats.internal.image;

import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.Map;

/** The pixels of another source, under a new description and with planes of its own. */
public record Relabelled(ImageInfo info, ImageSource pixels, Map<String, ImageSource> planes)
    implements ImageSource {
  /** For a change of the header alone, which keeps the planes. */
  public Relabelled(ImageInfo info, ImageSource pixels) {
    this(info, pixels, pixels.planes());
  }

  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    pixels.read(window, firstBand, bands, out);
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    pixels.readStored(window, firstBand, bands, out);
  }

  @Override
  public int rowStep() throws IOException {
    return pixels.rowStep();
  }
}
