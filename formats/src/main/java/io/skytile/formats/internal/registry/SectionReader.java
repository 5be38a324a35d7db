package io.skytile.formats.internal.registry;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.util.List;

/** Reads the {@code section} of a stored image as an image of its own. */
record SectionReader(ImageInfo info, ImageReader whole, Window section) implements ImageReader {
  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    whole.read(inWhole(window), firstBand, bands, out);
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    whole.readStored(inWhole(window), firstBand, bands, out);
  }

  @Override
  public boolean storesPixels() throws IOException {
    return whole.storesPixels();
  }

  @Override
  public void readStoredPixels(Window window, byte[] out) throws IOException {
    whole.readStoredPixels(inWhole(window), out);
  }

  private Window inWhole(Window window) {
    info.requireInside(window, 0, 1);
    return new Window(
        window.x() + section.x(), window.y() + section.y(), window.width(), window.height());
  }

  @Override
  public PixelLayout layout() throws IOException {
    return new Layout(whole.layout(), section, whole.info().height());
  }

  private record Layout(PixelLayout whole, Window section, int wholeHeight) implements PixelLayout {
    @Override
    public int rowStep() {
      return Math.min(whole.rowStep(), section.height());
    }

    /** A section may begin within a strip, all of which must be read. */
    @Override
    public List<ByteRange> ranges(int firstRow, int rows) {
      int top = section.y() + firstRow;
      int start = top - top % whole.rowStep();
      return whole.ranges(start, Math.min(top + rows, wholeHeight) - start);
    }
  }
}
