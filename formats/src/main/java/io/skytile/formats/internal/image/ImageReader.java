package io.skytile.formats.internal.image;

import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.IOException;

/** The source of one stored image. Valid until its {@link ImageFile} closes. */
public interface ImageReader extends ImageSource {
  PixelLayout layout() throws IOException;

  @Override
  default int rowStep() throws IOException {
    return layout().rowStep();
  }
}
