package io.skytile.formats.internal;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.FitsFile;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.StoredFile;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Opens an image file of any format, which it tells from the bytes. */
public final class ImageFiles {
  private static final int MAGIC_BYTES = 64;

  private ImageFiles() {}

  /** Fails with a BadInputException if the file is missing, empty, truncated or not an image. */
  public static ImageFile open(Path path, Configuration conf) throws IOException {
    StoredFile stored = ByteSources.openStored(path, conf);
    ByteSource content = stored;
    try {
      if (!stored.isCompressed()) {
        return open(stored);
      }
      content = stored.decompress();
      return new UnsplittableFile(open(content), stored.length());
    } catch (IOException | RuntimeException failure) {
      content.close();
      throw failure;
    }
  }

  /** Opens FITS or TIFF content. On success, closing the result closes the source. */
  public static ImageFile open(ByteSource source) throws IOException {
    byte[] start = new byte[(int) Math.min(MAGIC_BYTES, source.length())];
    source.read(0, start, 0, start.length);
    if (FitsFile.matches(start)) {
      return FitsFile.open(source);
    }
    if (start.length == 0) {
      throw new BadInputException(source.name(), "it is empty", "Copy it from its source again.");
    }
    throw new BadInputException(
        source.name(), "it is not a FITS, TIFF or ENVI image", "Check that it is the right file.");
  }
}
