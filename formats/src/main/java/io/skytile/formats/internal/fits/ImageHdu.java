package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;

/** An HDU that has pixels. */
interface ImageHdu {
  ImageInfo info();

  ImageReader reader(ByteSource source) throws IOException;
}
