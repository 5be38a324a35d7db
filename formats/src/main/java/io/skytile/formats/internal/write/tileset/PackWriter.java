package io.skytile.formats.internal.write.tileset;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.CardList;
import io.skytile.formats.internal.fits.FitsEncoders;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.LocalImages;
import io.skytile.formats.internal.tileset.Manifest.Piece;
import io.skytile.formats.internal.tileset.Manifest.Slice;
import io.skytile.formats.internal.tileset.PackCards;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Fills multi-extension FITS files with frames, and starts another before a block overflows. */
public final class PackWriter implements Closeable {
  private final Configuration conf;
  private final PieceStore store;
  private final String prefix;
  private final List<Piece> packs = new ArrayList<>();
  private @Nullable Path spool;
  private long length;

  /** The packs' names within the set are {@code prefix}, a number and ".fits". */
  public PackWriter(Configuration conf, PieceStore store, String prefix) {
    this.conf = conf;
    this.store = store;
    this.prefix = prefix;
  }

  /** Adds some images of a file. A file that turns out to be bad leaves no trace. */
  public Slice add(String name, ImageFile file, List<ImageInfo> images) throws IOException {
    long bytes = 0;
    for (ImageInfo image : images) {
      ImageSpec spec = spec(image, name);
      long data = spec.bandRowBytes() * spec.height() * spec.bands();
      long header = Objects.requireNonNull(FitsEncoders.extension(spec).fixedLayout()).offset();
      bytes += header + data + CardList.padding(data);
    }
    if (length + bytes > store.blockSize()) {
      publish();
    }
    if (spool == null) {
      spool = Files.write(store.newSpool(), FitsEncoders.emptyPrimary());
      length = Files.size(spool);
    }
    long end = length;
    for (ImageInfo image : images) {
      end += write(spool, end, spec(image, name), file.reader(image));
    }
    Slice slice = new Slice(currentName(), length, end - length);
    length = end;
    return slice;
  }

  private static ImageSpec spec(ImageInfo image, String name) throws BadInputException {
    if (image.encoding().type().isComplex()) {
      throw new BadInputException(
          image.file(),
          "a pack is FITS, which cannot hold "
              + SampleBytes.name(image.encoding().type())
              + " samples",
          "Ingest it without --pack.");
    }
    return ImageSpec.like(image).withMetadata(PackCards.with(image, name));
  }

  private long write(Path file, long offset, ImageSpec spec, ImageReader source)
      throws IOException {
    ImageEncoder encoder = FitsEncoders.extension(spec);
    return LocalImages.write(
        store.setName(),
        file,
        offset,
        spec,
        encoder,
        out -> out.copy(source, spec.bounds(), TileGrid.defaultSize(spec.width(), spec.bands())));
  }

  private String currentName() {
    return prefix + packs.size() + ".fits";
  }

  private void publish() throws IOException {
    if (spool != null && length > FitsEncoders.emptyPrimary().length) {
      try (FileChannel channel = FileChannel.open(spool, StandardOpenOption.WRITE)) {
        channel.truncate(length);
      }
      packs.add(store.publish(conf, spool, currentName(), List.of()));
    }
    close();
  }

  /** Stores the last pack, and returns them all. */
  public List<Piece> finish() throws IOException {
    publish();
    return packs;
  }

  @Override
  public void close() throws IOException {
    if (spool != null) {
      Files.deleteIfExists(spool);
    }
    spool = null;
    length = 0;
  }
}
