package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.encode.Codec;
import io.skytile.formats.internal.image.encode.ImageEncoder;
import io.skytile.formats.internal.image.encode.ImageSpec;
import io.skytile.tiling.internal.grid.RowLayout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tile-compressed image in the first extension, with one tile for each row of each band. The runs
 * make up the heap, where the bands of a row lie together.
 *
 * <p>A run's index has each tile's length. For quantised floats it also has the tile's scale and
 * zero; a scale of 0 marks a tile that is kept exactly, in a column of its own.
 */
final class CompressedFitsEncoder implements ImageEncoder {
  private static final long serialVersionUID = 1;

  private final ImageSpec spec;
  private final HduPlace place;
  private final SampleType type;
  private final boolean rice;
  private final boolean quantized;
  private final int indexStride;

  CompressedFitsEncoder(ImageSpec spec, HduPlace place) {
    this.place = place;
    this.spec = spec;
    this.type = spec.encoding().type();
    this.rice = spec.compression().codec() == Codec.RICE;
    this.quantized = rice && !type.isInteger();
    this.indexStride = quantized ? 3 : 1;
  }

  @Override
  public @Nullable RowLayout fixedLayout() {
    return null;
  }

  @Override
  public RunEncoder open(int firstRow, int rows) {
    return new Run(rows);
  }

  @Override
  public Envelope envelope(List<EncodedRun> runs) {
    long heapBytes = 0;
    long longest = 0;
    for (EncodedRun run : runs) {
      heapBytes += run.bytes();
      for (int i = 0; i < run.index().length; i += indexStride) {
        longest = Math.max(longest, run.index()[i]);
      }
    }
    int descriptorBytes = heapBytes > Integer.MAX_VALUE ? 16 : 8;
    int entryBytes = quantized ? 2 * descriptorBytes + 16 : descriptorBytes;
    String form = (descriptorBytes == 8 ? "1PB(" : "1QB(") + longest + ")";
    byte[] primary = place == HduPlace.EXTENSION ? new byte[0] : CardList.emptyPrimary().end();
    byte[] header = header(entryBytes, heapBytes, form);
    int tableBytes = entryBytes * spec.height() * spec.bands();
    ByteBuffer head = ByteBuffer.allocate(primary.length + header.length + tableBytes);
    fillTable(runs, head.put(primary).put(header).slice(), entryBytes, descriptorBytes);
    return new Envelope(head.array(), new byte[CardList.padding(tableBytes + heapBytes)]);
  }

  private void fillTable(
      List<EncodedRun> runs, ByteBuffer table, int entryBytes, int descriptorBytes) {
    long offset = 0;
    for (EncodedRun run : runs) {
      long[] index = run.index();
      for (int tile = 0; tile < run.rows() * spec.bands(); tile++) {
        int row = run.firstRow() + tile / spec.bands();
        int entry = (tile % spec.bands() * spec.height() + row) * entryBytes;
        int at = tile * indexStride;
        table.position(quantized && index[at + 1] == 0 ? entry + descriptorBytes : entry);
        if (descriptorBytes == 8) {
          table.putInt((int) index[at]).putInt((int) offset);
        } else {
          table.putLong(index[at]).putLong(offset);
        }
        if (quantized) {
          table.position(entry + 2 * descriptorBytes).putLong(index[at + 1]).putLong(index[at + 2]);
        }
        offset += index[at];
      }
    }
  }

  private byte[] header(int entryBytes, long heapBytes, String form) {
    long tiles = (long) spec.height() * spec.bands();
    CardList cards = CardList.binaryTable(entryBytes, tiles, heapBytes, quantized ? 4 : 1);
    cards.string("TTYPE1", "COMPRESSED_DATA").string("TFORM1", form);
    if (quantized) {
      cards.string("TTYPE2", "GZIP_COMPRESSED_DATA").string("TFORM2", form);
      cards.string("TTYPE3", "ZSCALE").string("TFORM3", "1D");
      cards.string("TTYPE4", "ZZERO").string("TFORM4", "1D");
    }
    OutputHeader image = OutputHeader.compressed(spec, place);
    cards.literal("ZIMAGE", "T");
    if (place == HduPlace.EXTENSION) {
      image.addShape("Z", cards.string("ZTENSION", "IMAGE"));
      image.addInherit(cards.integer("ZPCOUNT", 0).integer("ZGCOUNT", 1));
    } else {
      // ZSIMPLE has funpack restore the image as the primary HDU.
      image.addShape("Z", cards.literal("ZSIMPLE", "T"));
    }
    if (place == HduPlace.PRIMARY) {
      cards.literal("ZEXTEND", "T");
    }
    for (int axis = 1; axis <= image.axisCount(); axis++) {
      cards.integer("ZTILE" + axis, axis == 1 ? spec.width() : 1);
    }
    cards.string("ZCMPTYPE", rice ? "RICE_1" : "GZIP_2");
    if (rice) {
      cards.string("ZNAME1", "BLOCKSIZE").integer("ZVAL1", RiceEncoder.BLOCK_SIZE);
      cards.string("ZNAME2", "BYTEPIX").integer("ZVAL2", Math.min(4, type.bytes()));
    }
    if (quantized) {
      cards.string("ZQUANTIZ", "SUBTRACTIVE_DITHER_1").integer("ZDITHER0", Quantizer.SEED);
      cards.integer("ZBLANK", Dither.NULL_VALUE);
    } else if (!type.isInteger()) {
      cards.string("ZQUANTIZ", "NONE");
    }
    return image.addDescription(cards).end();
  }

  private final class Run implements RunEncoder {
    private final int rowBytes = Math.toIntExact(spec.bandRowBytes());
    private final RiceEncoder riceEncoder =
        new RiceEncoder(spec.width(), Math.min(4, type.bytes()));
    private final GzipEncoder gzip = new GzipEncoder(spec.width(), type.bytes());
    private final Quantizer quantizer =
        new Quantizer(spec.width(), type.bytes(), spec.compression().quantize());
    private final long[] index;
    private int next;

    Run(int rows) {
      this.index = new long[rows * spec.bands() * indexStride];
    }

    @Override
    public void encode(int row, int rows, byte[] samples, Sink sink) throws IOException {
      FitsSamples.adapt(spec.encoding(), samples, rowBytes * spec.bands());
      for (int band = 0; band < spec.bands(); band++) {
        int offset = band * rowBytes;
        if (!rice) {
          emit(gzip.bytes(), gzip.encodeShuffled(samples, offset), sink);
        } else if (!quantized) {
          emit(riceEncoder.bytes(), riceEncoder.encode(samples, offset), sink);
        } else if (quantizer.quantize(samples, offset, (long) band * spec.height() + row)) {
          index[next + 1] = Double.doubleToLongBits(quantizer.scale());
          index[next + 2] = Double.doubleToLongBits(quantizer.zero());
          emit(riceEncoder.bytes(), riceEncoder.encode(quantizer.integers(), 0), sink);
        } else {
          emit(gzip.bytes(), gzip.encode(samples, offset), sink);
        }
      }
    }

    private void emit(byte[] bytes, int length, Sink sink) throws IOException {
      sink.write(0, bytes, 0, length);
      index[next] = length;
      next += indexStride;
    }

    @Override
    public long[] finish(Sink sink) {
      return index;
    }

    @Override
    public void close() {
      gzip.close();
    }
  }
}
