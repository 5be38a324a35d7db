package io.skytile.formats.internal.tileset;

import io.skytile.formats.internal.fits.FitsEncoders;
import io.skytile.formats.internal.fits.FitsFile;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ForwardingReader;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Planes;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.formats.internal.tileset.Manifest.Slice;
import io.skytile.tiling.internal.grid.RowLayout;
import io.skytile.tiling.internal.placement.ByteRange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;

/** A file that was put into a pack, as it was before. Only its own HDUs are ever read. */
final class PackedFile implements ImageFile {
  private static final byte[] PRIMARY = FitsEncoders.emptyPrimary();

  private final Image image;
  private final FitsFile hdus;
  private final List<ImageInfo> images = new ArrayList<>();

  private PackedFile(String name, Image image, FitsFile hdus) {
    this.image = image;
    this.hdus = hdus;
    for (ImageInfo hdu : hdus.images()) {
      images.add(
          new ImageInfo(
              name,
              image.hdus().get(images.size()),
              PackCards.isNamedByPack(hdu.metadata()) ? "" : hdu.name(),
              hdu.axes(),
              hdu.width(),
              hdu.height(),
              hdu.bands(),
              hdu.encoding(),
              PackCards.without(hdu.metadata())));
    }
  }

  static PackedFile open(TileSet set, Image image, Configuration conf) throws IOException {
    Slice slice = Objects.requireNonNull(image.slice());
    ByteSource pack = ByteSources.openStored(set.path(slice.pack()), conf);
    try {
      FitsFile hdus = FitsFile.open(new SliceSource(pack, slice));
      if (hdus.images().size() != image.hdus().size()) {
        throw ShardedFile.notAsListed(set, pack.name());
      }
      return new PackedFile(ByteSources.displayName(set.path(image.name())), image, hdus);
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, pack);
      throw failure;
    }
  }

  @Override
  public Format format() {
    return image.sourceFormat();
  }

  @Override
  public List<ImageInfo> images() {
    return Planes.attach(images);
  }

  @Override
  public ImageReader reader(ImageInfo info) throws IOException {
    ImageReader hdu = hdus.reader(hdus.images().get(image.hdus().indexOf(info.index())));
    // Offsets count from the slice's start, as its blocks do.
    ByteRange row = hdu.layout().ranges(0, 1).get(0);
    long offset = row.offset() - PRIMARY.length;
    return new ForwardingReader(
        info, hdu, new RowLayout(offset, row.length(), info.height(), info.bands()));
  }

  @Override
  public String storage(ImageInfo info) {
    return "tile set, in " + Objects.requireNonNull(image.slice()).pack();
  }

  @Override
  public List<String> warnings() {
    return hdus.warnings();
  }

  @Override
  public void close() throws IOException {
    hdus.close();
  }

  /** An empty primary HDU and then the slice, which together are a FITS file. */
  private record SliceSource(ByteSource pack, Slice slice) implements ByteSource {
    @Override
    public String name() {
      return pack.name();
    }

    @Override
    public long length() {
      return PRIMARY.length + slice.bytes();
    }

    @Override
    public void read(long position, byte[] out, int offset, int length) throws IOException {
      read(position, ByteBuffer.wrap(out, offset, length));
    }

    @Override
    public void read(long position, ByteBuffer out) throws IOException {
      int leading = (int) Math.max(0, Math.min(out.remaining(), PRIMARY.length - position));
      if (leading > 0) {
        out.put(PRIMARY, (int) position, leading);
      }
      if (out.hasRemaining()) {
        pack.read(slice.offset() + position + leading - PRIMARY.length, out);
      }
    }

    @Override
    public void close() throws IOException {
      pack.close();
    }
  }
}
