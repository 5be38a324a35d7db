package io.skytile.formats.internal.tiff;

import com.github.luben.zstd.ZstdCompressCtx;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.zip.DeflaterOutputStream;

/** Builds TIFF files of every layout, bit by bit from the specification, and damages them. */
final class TiffFixture {
  /** A sample's stored bits. */
  interface Pixels {
    long at(int x, int y, int band);
  }

  final int width;
  final int height;
  int bands = 1;
  int bits = 8;
  int format = 1;
  int predictor = 1;
  int tileWidth;
  int chunkHeight;
  boolean planar;
  boolean big;
  ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  Scheme scheme = Scheme.NONE;
  Pixels pixels = (x, y, band) -> x * 7L + y * 13L + band * 29L;

  /** Tags that replace or join the usual ones; one without values is left out. */
  final SortedMap<Integer, long[]> tags = new TreeMap<>();

  String nodata = "";
  long nextDirectory;

  /** What happens to one chunk before, and after, compression. An empty result is absent. */
  int victim = -1;

  UnaryOperator<byte[]> beforeCodec = bytes -> bytes;
  UnaryOperator<byte[]> afterCodec = bytes -> bytes;

  TiffFixture(int width, int height) {
    this.width = width;
    this.height = height;
    this.chunkHeight = height;
  }

  TiffFixture with(Scheme codec) {
    scheme = codec;
    return this;
  }

  TiffFixture samples(int sampleFormat, int sampleBits, long... values) {
    format = sampleFormat;
    bits = sampleBits;
    if (values.length > 0) {
      pixels = (x, y, band) -> values[x];
    }
    return this;
  }

  TiffFixture tiles(int columns, int rows) {
    tileWidth = columns;
    chunkHeight = rows;
    return this;
  }

  TiffFixture tag(int tag, long... values) {
    tags.put(tag, values);
    return this;
  }

  /** The IFD, and then the chunks. */
  byte[] toBytes() {
    List<byte[]> chunks = new ArrayList<>();
    int columns = tileWidth > 0 ? tileWidth : width;
    for (int plane = 0; plane < (planar ? bands : 1); plane++) {
      for (int y = 0; y < height; y += chunkHeight) {
        for (int x = 0; x < width; x += columns) {
          byte[] raw = chunk(x, y, columns, plane);
          boolean hit = chunks.size() == victim;
          chunks.add(hit ? afterCodec.apply(compress(beforeCodec.apply(raw))) : compress(raw));
        }
      }
    }
    long[] counts = chunks.stream().mapToLong(chunk -> chunk.length).toArray();
    long[] offsets = new long[counts.length];
    long at = head(offsets, counts).length;
    for (int i = 0; i < counts.length; at += counts[i++]) {
      offsets[i] = counts[i] == 0 ? 0 : at;
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(head(offsets, counts));
    chunks.forEach(file::writeBytes);
    return file.toByteArray();
  }

  /** The header and the IFD for chunks that lie anywhere. */
  byte[] head(long[] offsets, long[] counts) {
    SortedMap<Integer, long[]> all = new TreeMap<>();
    all.put(256, new long[] {width});
    all.put(257, new long[] {height});
    all.put(258, LongStream.range(0, bands).map(band -> bits).toArray());
    all.put(259, new long[] {scheme.code()});
    all.put(262, new long[] {1});
    all.put(277, new long[] {bands});
    all.put(284, new long[] {planar ? 2 : 1});
    all.put(317, new long[] {predictor});
    all.put(339, LongStream.range(0, bands).map(band -> format).toArray());
    all.put(tileWidth > 0 ? 323 : 278, new long[] {chunkHeight});
    all.put(tileWidth > 0 ? 324 : 273, offsets);
    all.put(tileWidth > 0 ? 325 : 279, counts);
    all.put(322, tileWidth > 0 ? new long[] {tileWidth} : new long[0]);
    all.put(
        42113, nodata.isEmpty() ? new long[0] : (nodata + '\0').chars().asLongStream().toArray());
    all.putAll(tags);
    all.values().removeIf(values -> values.length == 0);
    return directory(all);
  }

  private byte[] directory(SortedMap<Integer, long[]> all) {
    int word = big ? 8 : 4;
    int values = all.values().stream().mapToInt(each -> each.length).sum();
    ByteBuffer out = ByteBuffer.allocate(1024 + 8 * values).order(order);
    byte mark = (byte) (order == ByteOrder.BIG_ENDIAN ? 'M' : 'I');
    out.put(mark).put(mark).putShort((short) (big ? 43 : 42));
    if (big) {
      out.putShort((short) 8).putShort((short) 0);
    }
    put(out, word, 2L * word);
    put(out, big ? 8 : 2, all.size());
    int free = out.position() + all.size() * (4 + 2 * word) + word;
    for (var tag : all.entrySet()) {
      int size = tag.getKey() == 42113 ? 1 : word;
      out.putShort(tag.getKey().shortValue()).putShort((short) (size == 1 ? 2 : big ? 16 : 4));
      put(out, word, tag.getValue().length);
      int next = out.position() + word;
      int bytes = tag.getValue().length * size;
      if (bytes > word) {
        put(out, word, free);
        out.position(free);
        free += bytes;
      }
      Arrays.stream(tag.getValue()).forEach(value -> put(out, size, value));
      out.position(next);
    }
    put(out, word, nextDirectory);
    return Arrays.copyOf(out.array(), free);
  }

  private static void put(ByteBuffer out, int size, long value) {
    for (int i = 0; i < size; i++) {
      out.put((byte) (value >>> 8 * (out.order() == ByteOrder.BIG_ENDIAN ? size - 1 - i : i)));
    }
  }

  private byte[] chunk(int left, int top, int columns, int plane) {
    int stride = planar ? 1 : bands;
    int rows = tileWidth > 0 ? chunkHeight : Math.min(chunkHeight, height - top);
    ByteArrayOutputStream chunk = new ByteArrayOutputStream();
    long[] row = new long[columns * stride];
    for (int y = top; y < top + rows; y++) {
      for (int i = 0; i < row.length; i++) {
        int x = left + i / stride;
        // Padding that is not zero exposes a predictor that runs on from it.
        row[i] =
            x < width && y < height ? pixels.at(x, y, plane + i % stride) : 0x5A5A5A5A5A5A5A5AL;
      }
      for (int i = row.length - 1; predictor == 2 && i >= stride; i--) {
        row[i] -= row[i - stride];
      }
      chunk.writeBytes(predictor == 3 ? floatDifferences(row, stride) : pack(row));
    }
    return chunk.toByteArray();
  }

  private byte[] pack(long[] row) {
    ByteBuffer out = ByteBuffer.allocate((row.length * bits + 7) / 8).order(order);
    if (bits == 24 && format != 3) {
      // As GDAL does.
      out.order(order == ByteOrder.BIG_ENDIAN ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    }
    if (bits % 8 == 0) {
      Arrays.stream(row).forEach(value -> put(out, bits / 8, value));
      return out.array();
    }
    for (int bit = 0; bit < row.length * bits; bit++) {
      long set = row[bit / bits] >>> (bits - 1 - bit % bits) & 1;
      out.array()[bit / 8] |= (byte) (set << (7 - bit % 8));
    }
    return out.array();
  }

  private byte[] floatDifferences(long[] row, int stride) {
    byte[] out = new byte[row.length * bits / 8];
    for (int i = 0; i < out.length; i++) {
      out[i] = (byte) (row[i % row.length] >>> (bits - 8 - 8 * (i / row.length)));
    }
    for (int i = out.length - 1; i >= stride; i--) {
      out[i] -= out[i - stride];
    }
    return out;
  }

  private byte[] compress(byte[] raw) {
    return switch (scheme) {
      case DEFLATE -> deflate(raw);
      case ZSTD -> zstd(raw);
      case PACKBITS -> packBits(raw);
      case LZW -> {
        byte[] out = new byte[Compressor.bound(raw.length)];
        yield Arrays.copyOf(out, new LzwCompressor().compress(raw, raw.length, out));
      }
      default -> raw;
    };
  }

  private static byte[] zstd(byte[] raw) {
    try (ZstdCompressCtx codec = new ZstdCompressCtx()) {
      return codec.setChecksum(true).compress(raw);
    }
  }

  private static byte[] deflate(byte[] raw) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (DeflaterOutputStream stream = new DeflaterOutputStream(out)) {
      stream.write(raw);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private static byte[] packBits(byte[] raw) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(-128);
    for (int at = 0, count; at < raw.length; at += count) {
      count = 1;
      while (count < 128 && at + count < raw.length && raw[at + count] == raw[at]) {
        count++;
      }
      if (count > 1) {
        out.write(1 - count);
        out.write(raw[at]);
      } else {
        count = Math.min(1 + at % 128, raw.length - at);
        out.write(count - 1);
        out.write(raw, at, count);
      }
    }
    return out.toByteArray();
  }

  @Override
  public String toString() {
    return "%dx%dx%d of %d bits, format %d, %s, predictor %d, chunks %dx%d, planar %s, big %s, %s"
        .formatted(
            width,
            height,
            bands,
            bits,
            format,
            scheme,
            predictor,
            tileWidth,
            chunkHeight,
            planar,
            big,
            order);
  }
}
