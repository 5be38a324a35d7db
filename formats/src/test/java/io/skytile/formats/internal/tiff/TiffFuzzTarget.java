package io.skytile.formats.internal.tiff;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.envi.EnviMetadata;
import io.skytile.formats.internal.image.FitsMetadata;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.tiling.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Any bytes must be read, or refused with a BadInputException; what is read must be writable. */
public final class TiffFuzzTarget {
  private static final int MOST_SIDE = 48;
  private static final int MOST_BANDS = 4;

  private TiffFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    try (TiffFile file = Tiffs.open(bytes)) {
      ImageInfo image = file.images().get(0);
      file.storage(image);
      if (image.bands() <= MOST_BANDS) {
        FitsMetadata.toCards(image.metadata().shifted(1, 1));
        EnviMetadata.format(image.metadata(), image.encoding(), image.bands());
        new GeoTiffEncoder(
            Tiffs.NAME, ImageSpec.of(1, 1, image.bands(), image.encoding(), image.metadata()));
      }
      List<ImageReader> readers = new ArrayList<>(List.of(file.reader(image)));
      readers.addAll(file.overviews());
      file.mask().ifPresent(readers::add);
      for (ImageReader reader : readers) {
        readCorners(reader);
      }
    } catch (BadInputException refused) {
      if (refused.getMessage().lines().count() != 1) {
        throw new AssertionError("A refusal must be one line", refused);
      }
    }
  }

  private static void readCorners(ImageReader reader) throws IOException {
    ImageInfo image = reader.info();
    int width = Math.min(MOST_SIDE, image.width());
    int height = Math.min(MOST_SIDE, image.height());
    int bands = Math.min(MOST_BANDS, image.bands());
    reader.layout().ranges(0, Math.min(reader.layout().rowStep(), image.height()));
    Window last = new Window(image.width() - width, image.height() - height, width, height);
    reader.read(last, image.bands() - bands, bands, new float[width * height * bands]);
    Tiffs.stored(reader, new Window(0, 0, width, height), 0, bands);
  }
}
