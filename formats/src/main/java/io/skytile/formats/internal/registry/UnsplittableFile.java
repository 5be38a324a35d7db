package io.skytile.formats.internal.registry;

import io.skytile.formats.internal.image.ForwardingFile;
import io.skytile.formats.internal.image.ForwardingReader;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.tiling.internal.grid.PixelLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.util.List;

/**
 * An image file inside a gzip or bzip2 stream. Any row costs the whole stream, so its layout keeps
 * all rows in one unit, and one task reads them.
 */
record UnsplittableFile(ImageFile content, long storedBytes) implements ForwardingFile {
  @Override
  public ImageReader reader(ImageInfo image) throws IOException {
    ImageReader inner = content.reader(image);
    return new ForwardingReader(inner.info(), inner, new WholeFile(image.height(), storedBytes));
  }

  @Override
  public String storage(ImageInfo image) throws IOException {
    String inner = content.storage(image);
    return (inner.isEmpty() ? "" : inner + ", ") + "in a compressed file";
  }

  private record WholeFile(int rowStep, long bytes) implements PixelLayout {
    @Override
    public List<ByteRange> ranges(int firstRow, int rows) {
      return List.of(new ByteRange(0, bytes));
    }
  }
}
