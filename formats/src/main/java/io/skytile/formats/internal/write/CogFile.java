package io.skytile.formats.internal.write;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Metadata;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.Compression;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.formats.internal.image.encode.Receipt;
import io.skytile.formats.internal.image.encode.RunWriter;
import io.skytile.formats.internal.io.ByteSource;
import io.skytile.formats.internal.io.ByteSources;
import io.skytile.formats.internal.store.OutputStore;
import io.skytile.formats.internal.tiff.CogEncoder;
import io.skytile.formats.internal.tiff.TiffFile;
import io.skytile.tiling.Tile;
import io.skytile.tiling.TileSize;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.grid.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A Cloud-Optimised GeoTIFF in the making. Tiles and overviews need rows of several runs, so the
 * image is first written as a plain draft. A pass over each level's draft then gives its tiles, and
 * the draft of the next.
 */
record CogFile(String name, Path scratch, ImageSpec spec, CogEncoder encoder)
    implements Serializable {
  /** A draft is read in pieces of about this size, since a tile's rows are short. */
  private static final int READ_BYTES = 4 << 20;

  private record Tiles(List<String> parts, long[] lengths, @Nullable Receipt halved)
      implements Serializable {}

  static CogFile of(String name, Path scratch, ImageSpec asked) {
    Encoding own = asked.encoding();
    // Viewers leave NaN out of their own overviews and stretches only if it is declared.
    Encoding declared =
        own.nodata() != null || own.type().isInteger() || own.type().isComplex()
            ? own
            : new Encoding(own.type(), own.scale(), own.offset(), Double.NaN);
    Codec codec = asked.compression().codec();
    ImageSpec spec =
        ImageSpec.of(asked.width(), asked.height(), asked.bands(), declared, asked.metadata())
            .withCompression(Compression.of(codec == Codec.DEFAULT ? Codec.DEFLATE : codec));
    return new CogFile(name, scratch, spec, new CogEncoder(spec));
  }

  /** A level's plain image, with the samples as tasks hand them over. */
  static ImageSpec draft(ImageSpec image, Window level) {
    Encoding own = image.encoding();
    Encoding plain = new Encoding(own.type(), 1, 0, own.nodata());
    return ImageSpec.of(level.width(), level.height(), image.bands(), plain, Metadata.NONE);
  }

  /** Takes the whole draft of the image, and returns the parts of the file in their order. */
  List<Path> parts(Configuration conf, Path first, Spreader tasks) throws IOException {
    OutputStore store = OutputStore.of(conf, scratch);
    List<Window> levels = encoder.levels();
    List<long[]> lengths = new ArrayList<>();
    List<Path> parts = new ArrayList<>();
    Path draft = first;
    for (int level = 0; level < levels.size(); level++) {
      Path source = draft;
      draft = new Path(scratch, ImageOutput.newPartName());
      ImageOutput next =
          level + 1 == levels.size()
              ? null
              : ImageOutput.create(name, draft, scratch, draft(spec, levels.get(level + 1)));
      int tileRows = (levels.get(level).height() - 1) / encoder.side() + 1;
      List<Tiles> done =
          (tileRows == 1 ? Spreader.here(conf) : tasks)
              .spread(tileRows, (own, from, to) -> tiles(own, source, from, to, next));
      lengths.add(done.stream().flatMapToLong(tiles -> LongStream.of(tiles.lengths)).toArray());
      parts.addAll(
          0,
          done.stream()
              .flatMap(tiles -> tiles.parts.stream())
              .map(part -> new Path(scratch, part))
              .toList());
      if (next != null) {
        next.assemble(
            conf, done.stream().map(tiles -> Objects.requireNonNull(tiles.halved)).toList());
      }
      store.delete(source);
    }
    parts.add(0, new Path(scratch, ImageOutput.newPartName()));
    ImageOutput.write(store, parts.get(0), encoder.head(lengths));
    return parts;
  }

  private Tiles tiles(
      Configuration conf, Path draft, int firstRow, int endRow, @Nullable ImageOutput next)
      throws IOException {
    int side = encoder.side();
    try (ByteSource bytes = ByteSources.openStored(draft, conf);
        TiffFile file = TiffFile.open(bytes);
        PartSink sink = new PartSink(OutputStore.of(conf, scratch), scratch);
        ImageEncoder.RunEncoder tiles = encoder.open()) {
      ImageSource image = file.reader(file.images().get(0));
      Window all = image.info().bounds();
      Window rows =
          Window.between(0, firstRow * side, all.width(), Math.min(all.height(), endRow * side));
      Halving halving = new Halving(spec, all, next == null ? all : next.spec().bounds());
      int pixelBytes = spec.bands() * spec.encoding().type().bytes();
      TileSize piece =
          new TileSize(side * Math.max(1, READ_BYTES / (side * side * pixelBytes)), side);
      byte[] samples =
          new byte[(Math.min(all.width(), piece.width()) + 1) * (side + 1) * pixelBytes];
      byte[] tile = new byte[side * side * pixelBytes];
      try (RunWriter halved =
          next == null ? null : next.open(conf, rows.y() / 2, (rows.height() + 1) / 2)) {
        for (Tile each : new TileGrid(rows, rows, piece, 0, 0)) {
          Window core = each.core();
          Window held =
              Window.between(
                  Math.max(0, core.x() - 1),
                  Math.max(0, core.y() - 1),
                  core.right(),
                  core.bottom());
          image.readStored(held, 0, spec.bands(), samples);
          for (int x = core.x(); x < core.right(); x += side) {
            cut(new Window(x, core.y(), side, side).intersection(core), held, samples, tile);
            tiles.encode(core.y(), side, tile, CogEncoder.framing(sink));
          }
          if (halved != null) {
            halving.write(core, held, samples, halved);
          }
        }
        long[] lengths = tiles.finish(sink);
        return new Tiles(sink.finish(), lengths, halved == null ? null : halved.finish());
      }
    }
  }

  /** Copies a part into the corner of a whole tile, whose rest is 0. */
  private void cut(Window part, Window held, byte[] samples, byte[] tile) {
    int side = encoder.side();
    int size = spec.encoding().type().bytes();
    Arrays.fill(tile, (byte) 0);
    for (int band = 0; band < spec.bands(); band++) {
      for (int row = 0; row < part.height(); row++) {
        int from =
            (band * held.height() + part.y() - held.y() + row) * held.width() + part.x() - held.x();
        System.arraycopy(
            samples, from * size, tile, (band * side + row) * side * size, part.width() * size);
      }
    }
  }
}
