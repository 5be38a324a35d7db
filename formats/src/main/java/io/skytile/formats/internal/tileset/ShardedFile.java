package io.skytile.formats.internal.tileset;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageFile;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.io.Closing;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.formats.internal.tileset.Manifest.Image;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.PixelLayout;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * An image in shards, with one of them open at a time. A tile comes from the shard of its core,
 * halo and all; only rows beyond the stored halo come from the neighbours.
 */
final class ShardedFile implements ImageFile, ImageReader {
  private final TileSet set;
  private final Grid grid;
  private final Image image;
  private final ImageInfo info;
  private final Configuration conf;
  private final TileSet.ShardOpener opener;
  private @Nullable OpenShard open;

  private record OpenShard(int index, ImageFile file, ImageReader reader) {}

  /** Takes the description if an earlier opening has read it. */
  ShardedFile(
      TileSet set,
      Image image,
      @Nullable ImageInfo known,
      Configuration conf,
      TileSet.ShardOpener opener)
      throws IOException {
    this.set = set;
    this.grid = Objects.requireNonNull(set.manifest().grid());
    this.image = image;

    this.conf = conf;
    this.opener = opener;
    this.info = known != null ? known : describe();
  }

  /** The top shard starts where the image does, so its WCS and geotransform are the image's. */
  private ImageInfo describe() throws IOException {
    OpenShard shard = openShard(0);
    shard.file().close();
    ImageInfo top = shard.reader().info();
    return new ImageInfo(
        ByteSources.displayName(set.path(image.name())),
        image.hdus().get(0),
        top.name(),
        top.axes(),
        grid.width(),
        grid.height(),
        top.bands(),
        top.encoding(),
        top.metadata());
  }

  private OpenShard openShard(int index) throws IOException {
    Manifest.Piece piece = image.shards().get(index);
    ByteSource source = ByteSources.openStored(set.path(piece.file()), conf);
    try {
      ImageFile file = opener.open(source);
      List<ImageInfo> images = file.images();
      if (source.length() != piece.bytes()
          || images.size() != 1
          || images.get(0).width() != grid.width()
          || images.get(0).height() != grid.stored(index).height()) {
        throw notAsListed(set, source.name());
      }
      return new OpenShard(index, file, file.reader(images.get(0)));
    } catch (IOException | RuntimeException failure) {
      Closing.after(failure, source);
      throw failure;
    }
  }

  static BadInputException notAsListed(TileSet set, String file) {
    return new BadInputException(
        file,
        "it is not what the set's manifest lists",
        "Run \"skytile verify " + set.name() + "\", and ingest what is damaged again.");
  }

  @Override
  public Format format() {
    return image.sourceFormat();
  }

  @Override
  public List<ImageInfo> images() {
    return List.of(info);
  }

  @Override
  public ImageReader reader(ImageInfo only) {
    return this;
  }

  @Override
  public String storage(ImageInfo only) {
    return "tile set, " + grid.cores().size() + " shard(s) with a halo of " + grid.halo() + " rows";
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public PixelLayout layout() {
    return new ShardLayout(grid, image.shards());
  }

  @Override
  public void read(Window window, int firstBand, int bands, float[] out) throws IOException {
    gather(
        window,
        bands,
        1,
        out,
        float[]::new,
        (shard, piece, into) -> shard.read(piece, firstBand, bands, into));
  }

  @Override
  public void readStored(Window window, int firstBand, int bands, byte[] out) throws IOException {
    gather(
        window,
        bands,
        info.encoding().type().bytes(),
        out,
        byte[]::new,
        (shard, piece, into) -> shard.readStored(piece, firstBand, bands, into));
  }

  /** Reads a window, in a shard's own coordinates, into an array of floats or of bytes. */
  private interface PieceRead<A> {
    void into(ImageReader shard, Window piece, A out) throws IOException;
  }

  private <A> void gather(
      Window window, int bands, int perSample, A out, IntFunction<A> allocate, PieceRead<A> read)
      throws IOException {
    if (!grid.bounds().contains(window)) {
      throw new IllegalArgumentException(window + " is not within " + info.file());
    }
    // A halo lies evenly around its core, so the middle row tells whose tile this is.
    int home = grid.shardAt(window.y() + window.height() / 2);
    Window held = grid.stored(home);
    if (held.contains(window)) {
      read.into(shard(home), inShard(window, home), out);
      return;
    }
    int row = window.width() * perSample;
    for (int y = window.y(); y < window.bottom(); ) {
      int shard = held.contains(0, y) ? home : grid.shardAt(y);
      int end = shard == home ? held.bottom() : grid.core(shard).bottom();
      end = Math.min(window.bottom(), y < held.y() ? Math.min(end, held.y()) : end);
      Window piece = Window.between(window.x(), y, window.right(), end);
      int length = piece.height() * row;
      A samples = allocate.apply(length * bands);
      read.into(shard(shard), inShard(piece, shard), samples);
      for (int band = 0; band < bands; band++) {
        int at = (band * window.height() + y - window.y()) * row;
        System.arraycopy(samples, band * length, out, at, length);
      }
      y = end;
    }
  }

  private Window inShard(Window window, int shard) {
    int y = window.y() - grid.stored(shard).y();
    return new Window(window.x(), y, window.width(), window.height());
  }

  private ImageReader shard(int index) throws IOException {
    OpenShard shard = open;
    if (shard == null || shard.index() != index) {
      close();
      shard = openShard(index);
      ImageInfo found = shard.reader().info();
      if (found.bands() != info.bands() || found.encoding().type() != info.encoding().type()) {
        BadInputException failure = notAsListed(set, found.file());
        Closing.after(failure, shard.file());
        throw failure;
      }
      open = shard;
    }
    return shard.reader();
  }

  @Override
  public void close() throws IOException {
    OpenShard shard = open;
    open = null;
    if (shard != null) {
      shard.file().close();
    }
  }
}
