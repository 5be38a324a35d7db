package io.skytile.solvers.internal.preview;

import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.solvers.internal.plot.Pictures;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.List;

/**
 * A small picture of an image, made in this process. Of a large image it shows the centre, so its
 * cost is bounded.
 *
 * @param shown the part of the image in the picture
 */
public record Snapshot(byte[] png, Window shown) {
  private static final int MAX_SIDE_READ = 4608;

  /** Draws as the preview command does, with a longest side of {@code size}. */
  public static Snapshot of(ImageFile file, ImageInfo image, int size) throws IOException {
    Centre centre = new Centre(file.reader(image));
    ImageInfo shown = centre.info();
    PreviewSettings settings =
        new PreviewSettings(
            size, List.of(), null, List.of(), null, PreviewSettings.DEFAULT_ELLIPSE_SCALE);
    View view = View.of(shown, file.format() == Format.FITS, settings);
    float[][] channels = Reduction.of(centre, shown.bounds(), view).channels();
    Picture picture = new Picture(view, shown, channels, settings);
    return new Snapshot(Pictures.png(toImage(picture, view)), centre.window());
  }

  private static BufferedImage toImage(Picture picture, View view) {
    int bands = picture.bands();
    int type =
        bands == 1
            ? BufferedImage.TYPE_BYTE_GRAY
            : bands == 3 ? BufferedImage.TYPE_INT_RGB : BufferedImage.TYPE_INT_ARGB;
    BufferedImage image = new BufferedImage(view.width(), view.height(), type);
    int planes = image.getRaster().getNumBands();
    byte[] row = new byte[view.width() * bands];
    for (int y = 0; y < view.height(); y++) {
      picture.copyRow(y, row);
      for (int plane = 0; plane < planes; plane++) {
        // Grey with opacity has no type of its own, and fills all three colours.
        int band = bands == 2 ? plane / 3 : plane;
        for (int x = 0; x < view.width(); x++) {
          image.getRaster().setSample(x, y, plane, row[band * view.width() + x] & 255);
        }
      }
    }
    return image;
  }

  /** The middle of an image, as an image of its own. */
  private record Centre(ImageReader whole) implements ImageReader {
    Window window() {
      ImageInfo image = whole.info();
      int width = Math.min(MAX_SIDE_READ, image.width());
      int height = Math.min(MAX_SIDE_READ, image.height());
      return new Window((image.width() - width) / 2, (image.height() - height) / 2, width, height);
    }

    @Override
    public ImageInfo info() {
      ImageInfo image = whole.info();
      return new ImageInfo(
          image.file(),
          image.index(),
          image.name(),
          image.axes(),
          window().width(),
          window().height(),
          image.bands(),
          image.encoding(),
          image.metadata());
    }

    @Override
    public PixelLayout layout() {
      throw new UnsupportedOperationException("A snapshot is not planned");
    }

    @Override
    public void read(Window part, int firstBand, int bands, float[] out) throws IOException {
      whole.read(shifted(part), firstBand, bands, out);
    }

    @Override
    public void readStored(Window part, int firstBand, int bands, byte[] out) throws IOException {
      whole.readStored(shifted(part), firstBand, bands, out);
    }

    private Window shifted(Window part) {
      return new Window(
          window().x() + part.x(), window().y() + part.y(), part.width(), part.height());
    }
  }
}
