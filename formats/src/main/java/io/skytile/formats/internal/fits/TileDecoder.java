package io.skytile.formats.internal.fits;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.fits.TileTable.Extent;
import io.skytile.formats.internal.fits.TileTable.Storage;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.formats.internal.io.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.OptionalLong;
import java.util.zip.DataFormatException;
import org.jspecify.annotations.Nullable;

/** Turns a tile's bytes into little-endian samples of the image's type. */
final class TileDecoder {
  private static final int READ_AHEAD_BYTES = 128 << 10;

  private final TileTable table;
  private final ByteSource source;
  private final Encoding stored;
  private final SampleType type;
  private final boolean flipSigns;
  private final TileCodec codec;
  private final @Nullable Dequantiser dequantiser;

  private byte[] heap = new byte[0];
  private long heapStart;
  private long heapEnd;
  private long readAheadEnd;

  private int[] integers = new int[0];
  private byte[] samples = new byte[0];
  private long decodedTile = -1;

  TileDecoder(CompressedHdu hdu, TileTable table, ByteSource source) throws BadInputException {
    this.table = table;
    this.source = source;
    stored = hdu.stored();
    type = stored.type();
    flipSigns = type != hdu.info().encoding().type();
    Header header = hdu.header();
    codec = TileCodec.of(header, stored);
    dequantiser = type.isInteger() ? null : Dequantiser.of(header, table).orElse(null);
    if (table.has("NULL_PIXEL_MASK")) {
      throw header.unsupported("a NULL_PIXEL_MASK column");
    }
    if (type.isInteger() && (table.has("ZSCALE") || table.has("ZZERO"))) {
      throw header.unsupported("integers with a scale for each tile");
    }
    if (!type.isInteger() && dequantiser == null && !codec.packsBytes()) {
      throw header.unsupported("unquantised floats in " + codec.name());
    }
  }

  /** Says where the bytes of the coming tiles end, so that one read can fetch many of them. */
  void readAheadTo(long end) {
    readAheadEnd = end;
  }

  /** The tile's {@code count} samples, at the start of an array that the next tile overwrites. */
  byte[] decode(long tile, int count) throws IOException {
    if (tile == decodedTile) {
      return samples;
    }
    decodedTile = -1;
    Extent extent = table.extent(tile);
    // No codec grows a sample beyond 16 bytes; gzip adds a header, which may hold a name.
    if (extent.length() > 16L * count + 4096) {
      throw table.corrupt(tile, "it has more bytes than its pixels can need");
    }
    int from = fetch(extent);
    samples = SampleBytes.atLeast(samples, count * type.bytes());
    try {
      unpack(tile, extent, from, count);
    } catch (DataFormatException flaw) {
      throw table.corrupt(tile, String.valueOf(flaw.getMessage()));
    }
    if (type.isInteger() && type.bytes() == Long.BYTES) {
      translateLongBlanks(tile, count);
      if (flipSigns) {
        SampleBytes.flipSigns(samples, 0, count * Long.BYTES, Long.BYTES);
      }
    }
    decodedTile = tile;
    return samples;
  }

  /** Brings the extent into {@link #heap}, and returns where it starts there. */
  private int fetch(Extent extent) throws IOException {
    long start = extent.offset();
    if (start < heapStart || start + extent.length() > heapEnd) {
      int length =
          (int) Math.max(extent.length(), Math.min(READ_AHEAD_BYTES, readAheadEnd - start));
      heap = SampleBytes.atLeast(heap, length + RiceDecoder.SLACK_BYTES);
      heapEnd = heapStart;
      source.read(start, heap, 0, length);
      heapStart = start;
      heapEnd = start + length;
    }
    return (int) (start - heapStart);
  }

  private void unpack(long tile, Extent extent, int from, int count)
      throws IOException, DataFormatException {
    boolean regular = extent.storage() == Storage.COMPRESSED_DATA;
    if (regular && !codec.packsBytes()) {
      codec.decodeIntegers(heap, from, extent.length(), integers(count), count);
      storeIntegers(tile, count);
      return;
    }
    ByteBuffer words =
        switch (extent.storage()) {
          case COMPRESSED_DATA -> codec.decodeBytes(heap, from, extent.length(), count);
          case GZIP_COMPRESSED_DATA -> codec.gunzip(heap, from, extent.length(), count);
          case UNCOMPRESSED_DATA -> ByteBuffer.wrap(heap, from, extent.length()).slice();
        };
    int wordBytes = words.remaining() / count;
    boolean floats = !type.isInteger() && !(regular && dequantiser != null);
    if (wordBytes * count != words.remaining() || Integer.bitCount(wordBytes) != 1) {
      throw wrongSize(words, count);
    }
    if (wordBytes == type.bytes() && (floats || type == SampleType.INT64)) {
      SampleDecoder.toLittleEndian(
          words.array(), words.arrayOffset(), BIG_ENDIAN, type, samples, 0, count);
    } else if (!floats && (wordBytes == Integer.BYTES || isOwnWidth(wordBytes))) {
      widen(words, wordBytes, integers(count), count);
      storeIntegers(tile, count);
    } else {
      throw wrongSize(words, count);
    }
  }

  private boolean isOwnWidth(int wordBytes) {
    return type.isInteger() && wordBytes == type.bytes();
  }

  private static DataFormatException wrongSize(ByteBuffer words, int count) {
    return new DataFormatException(
        "it decodes to " + words.remaining() + " bytes for " + count + " pixels");
  }

  private static void widen(ByteBuffer words, int wordBytes, int[] out, int count) {
    if (wordBytes == Integer.BYTES) {
      words.asIntBuffer().get(out, 0, count);
    } else {
      for (int i = 0; i < count; i++) {
        out[i] = wordBytes == 1 ? words.get(i) & 0xff : words.getShort(2 * i);
      }
    }
  }

  private int[] integers(int count) {
    if (integers.length < count) {
      integers = new int[count];
    }
    return integers;
  }

  private void storeIntegers(long tile, int count) throws IOException {
    ByteBuffer out = ByteBuffer.wrap(samples).order(LITTLE_ENDIAN);
    if (dequantiser != null) {
      dequantiser.restore(tile, integers, count, type, out);
      return;
    }
    if (type != SampleType.INT64) {
      translateBlanks(tile, count);
    }
    int[] values = integers;
    int flip = flipSigns ? 1 << 8 * type.bytes() - 1 : 0;
    if (type.bytes() < Integer.BYTES && !codec.wrapsAt(type.bytes())) {
      clamp(values, count);
    }
    switch (type) {
      case UINT8 -> {
        for (int i = 0; i < count; i++) {
          samples[i] = (byte) (values[i] ^ flip);
        }
      }
      case INT16 -> {
        for (int i = 0; i < count; i++) {
          SampleBytes.putShort(samples, 2 * i, (short) (values[i] ^ flip));
        }
      }
      case INT32 -> {
        for (int i = 0; i < count; i++) {
          SampleBytes.putInt(samples, 4 * i, values[i] ^ flip);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out.putLong(8 * i, values[i]);
        }
      }
    }
  }

  /** Lossy HCOMPRESS can overshoot the type's range. */
  private void clamp(int[] values, int count) {
    int min = type == SampleType.UINT8 ? 0 : Short.MIN_VALUE;
    int max = type == SampleType.UINT8 ? 255 : Short.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      values[i] = Math.max(min, Math.min(max, values[i]));
    }
  }

  private void translateBlanks(long tile, int count) throws IOException {
    Number nodata = stored.nodata();
    OptionalLong blank = table.blank(tile);
    if (nodata != null && blank.isPresent() && blank.getAsLong() != nodata.longValue()) {
      for (int i = 0; i < count; i++) {
        integers[i] = integers[i] == blank.getAsLong() ? nodata.intValue() : integers[i];
      }
    }
  }

  private void translateLongBlanks(long tile, int count) throws IOException {
    Number nodata = stored.nodata();
    OptionalLong blank = table.blank(tile);
    if (nodata != null && blank.isPresent()) {
      ByteBuffer values = ByteBuffer.wrap(samples).order(LITTLE_ENDIAN);
      for (int at = 0; at < 8 * count; at += 8) {
        if (values.getLong(at) == blank.getAsLong()) {
          values.putLong(at, nodata.longValue());
        }
      }
    }
  }
}
