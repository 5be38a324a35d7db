package io.skytile.formats.internal.write.tileset;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.Format;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.formats.internal.image.ImageReader;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.LocalImages;
import io.skytile.formats.internal.registry.ImageFormat;
import io.skytile.formats.internal.store.OutputException;
import io.skytile.formats.internal.tileset.Manifest.Core;
import io.skytile.formats.internal.tileset.Manifest.Grid;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Cuts images into shards, and writes one. */
public final class Shards {
  /** For FITS padding, the cards of a shifted WCS, and a later image's longer header. */
  private static final int SPARE_BYTES = 3 * 2880;

  /** With fewer rows than these, halos or headers would outweigh the cores. */
  private static final int MIN_CORE_HALOS = 4;

  private static final int MIN_CORE_ROWS = 16;

  /** To give every node work, a shard shrinks to no less than this part of a block. */
  private static final int MAX_SHRINK = 8;

  private Shards() {}

  /** FITS stays FITS; GeoTIFF holds all that TIFF and ENVI do. */
  public static String fileName(int shard, Format source) {
    return "%05d%s".formatted(shard, source == Format.FITS ? ".fits" : ".tif");
  }

  /** The most rows of an image, halos included, that fit a block. */
  public static int rowsThatFit(ImageInfo image, Format source, String command, long blockSize)
      throws OutputException {
    long rowBytes = ImageSpec.like(image).bandRowBytes() * image.bands();
    int rows = (int) Math.max(1, Math.min(image.height(), blockSize / rowBytes));
    ImageSpec spec = spec(image, new Window(0, 0, image.width(), rows), command);
    ImageEncoder encoder = ImageFormat.encoder(fileName(0, source), spec);
    long header = Objects.requireNonNull(encoder.fixedLayout()).offset();
    return (int) Math.max(0, Math.min(1 << 30, (blockSize - header - SPARE_BYTES) / rowBytes));
  }

  /** Even cores. Where the image is large enough, their number is a multiple of the nodes. */
  public static Grid grid(Window image, int halo, int rowsThatFit, int nodes) {
    long height = image.height();
    long least = Math.max(MIN_CORE_ROWS, (long) MIN_CORE_HALOS * halo);
    long most = height <= rowsThatFit ? height : Math.max(least, rowsThatFit - 2L * halo);
    long needed = (height - 1) / most + 1;
    long even = ((needed - 1) / nodes + 1) * nodes;
    long allowed = height / Math.max(least, rowsThatFit / MAX_SHRINK);
    long count = Math.max(needed, Math.min(even, allowed));
    List<Core> cores = new ArrayList<>();
    for (long shard = 0; shard < count; shard++) {
      int top = (int) (height * shard / count);
      cores.add(new Core(top, (int) (height * (shard + 1) / count) - top));
    }
    return new Grid(image.width(), image.height(), halo, List.copyOf(cores));
  }

  private static ImageSpec spec(ImageInfo image, Window rows, String command) {
    Metadata shifted = image.metadata().shifted(0, rows.y());
    Metadata metadata = command.isEmpty() ? shifted : shifted.withHistory(command);
    // A shard's rows lie at fixed places, so masked pixels stay at their nodata value.
    Encoding own = image.encoding();
    Encoding plain = new Encoding(own.type(), own.scale(), own.offset(), own.nodata());
    return ImageSpec.of(image.width(), rows.height(), image.bands(), plain, metadata)
        .withRowMultiple(0);
  }

  /** Writes rows of an image into an empty local file, in the format of the shard's name. */
  public static void write(ImageReader source, Window rows, String command, String name, Path file)
      throws IOException {
    ImageSpec spec = spec(source.info(), rows, command);
    LocalImages.write(
        name,
        file,
        0,
        spec,
        ImageFormat.encoder(name, spec),
        out -> out.copy(source, rows, TileGrid.defaultSize(spec.width(), spec.bands())));
  }
}
