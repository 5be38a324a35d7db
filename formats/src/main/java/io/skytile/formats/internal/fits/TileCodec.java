package io.skytile.formats.internal.fits;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.zip.DataFormatException;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import nom.tam.fits.compression.algorithm.hcompress.HDecompress;

/** The algorithm that ZCMPTYPE names, with its parameters. Some give integers, some bytes. */
final class TileCodec {
  private enum Algorithm {
    RICE_1,
    GZIP_1,
    GZIP_2,
    PLIO_1,
    HCOMPRESS_1,
    NOCOMPRESS
  }

  private static final int HCOMPRESS_HEADER_BYTES = 25;
  private static final int MAX_RICE_BLOCK = 1 << 16;

  private final Algorithm algorithm;
  private final Header header;
  private final Encoding stored;
  private final int riceBlock;
  private final int riceBytes;
  private final boolean smooth;

  private byte[] inflated = new byte[0];
  private byte[] unshuffled = new byte[0];

  private TileCodec(Algorithm algorithm, Header header, Encoding stored) throws BadInputException {
    this.algorithm = algorithm;
    this.header = header;
    this.stored = stored;
    boolean rice = algorithm == Algorithm.RICE_1;
    riceBlock = rice ? parameter("BLOCKSIZE", 1, MAX_RICE_BLOCK, 32) : 0;
    riceBytes = rice ? parameter("BYTEPIX", 1, Long.BYTES, Integer.BYTES) : 0;
    smooth = algorithm == Algorithm.HCOMPRESS_1 && isSet("SMOOTH");
    if (rice && riceBytes != 1 && riceBytes != 2 && riceBytes != 4) {
      throw header.unsupported("RICE_1 with BYTEPIX = " + riceBytes);
    }
  }

  static TileCodec of(Header header, Encoding stored) throws BadInputException {
    String name =
        header.cards().text("ZCMPTYPE").orElseThrow(() -> header.corrupt("has no ZCMPTYPE"));
    String standard = name.trim().toUpperCase(Locale.ROOT).replace("RICE_ONE", "RICE_1");
    for (Algorithm algorithm : Algorithm.values()) {
      if (algorithm.name().equals(standard)) {
        return new TileCodec(algorithm, header, stored);
      }
    }
    throw header.unsupported("the compression " + name);
  }

  private int parameter(String name, int min, int max, int fallback) throws BadInputException {
    return (int) header.integer(valueKey(name), min, max, fallback);
  }

  private boolean isSet(String name) {
    String key = valueKey(name);
    return header.cards().isTrue(key) || header.cards().number(key).orElse(0) != 0;
  }

  /** The ZVALn that goes with a ZNAMEn; a key that no card has if there is none. */
  private String valueKey(String name) {
    for (int n = 1; header.cards().keys().contains("ZNAME" + n); n++) {
      if (header.cards().text("ZNAME" + n).orElse("").trim().equalsIgnoreCase(name)) {
        return "ZVAL" + n;
      }
    }
    return "";
  }

  String name() {
    return algorithm.name();
  }

  /** Whether tiles go to {@link #decodeBytes} and not to {@link #decodeIntegers}. */
  boolean packsBytes() {
    return algorithm == Algorithm.GZIP_1
        || algorithm == Algorithm.GZIP_2
        || algorithm == Algorithm.NOCOMPRESS;
  }

  /** Whether every decoded integer fits in this many bytes. */
  boolean wrapsAt(int bytes) {
    return riceBytes == bytes;
  }

  void decodeIntegers(byte[] in, int from, int length, int[] out, int count)
      throws DataFormatException {
    if (algorithm == Algorithm.RICE_1) {
      RiceDecoder.decode(in, from, length, riceBytes, riceBlock, out, count);
      return;
    }
    ByteBuffer bytes = ByteBuffer.wrap(in, from, length).slice();
    try {
      if (algorithm == Algorithm.PLIO_1) {
        plio(bytes, out, count);
      } else {
        hcompress(bytes, out, count);
      }
    } catch (RuntimeException malformed) {
      // A short stream ends in a buffer's own exception, and the library checks little else.
      throw new DataFormatException("its " + algorithm + " stream is malformed or ends early");
    }
  }

  private void plio(ByteBuffer bytes, int[] out, int count) throws DataFormatException {
    PlioDecoder.decode(bytes.asShortBuffer(), out, count);
    if (stored.type() == SampleType.INT16 && stored.offset() == 32768 && stored.scale() == 1) {
      // PLIO holds no negative numbers, so CFITSIO gives it unsigned values as they are.
      for (int i = 0; i < count; i++) {
        out[i] -= 32768;
      }
    }
  }

  private void hcompress(ByteBuffer bytes, int[] out, int count) throws DataFormatException {
    int rows = bytes.getInt(2);
    if (rows < 1 || (long) rows * bytes.getInt(6) != count) {
      throw new DataFormatException("its HCOMPRESS_1 stream is of another size than the tile");
    }
    for (int at = HCOMPRESS_HEADER_BYTES - 3; at < HCOMPRESS_HEADER_BYTES; at++) {
      if ((bytes.get(at) & 0xff) > Long.SIZE) {
        throw new DataFormatException("its HCOMPRESS_1 stream has too many bit planes");
      }
    }
    long[] values = new long[count];
    new HDecompress().decompress(bytes, smooth, values);
    for (int i = 0; i < count; i++) {
      out[i] = (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, values[i]));
    }
  }

  /** The tile's big-endian words, in a buffer that the next call overwrites. */
  ByteBuffer decodeBytes(byte[] in, int from, int length, int count) throws DataFormatException {
    if (algorithm == Algorithm.NOCOMPRESS) {
      return ByteBuffer.wrap(in, from, length).slice();
    }
    ByteBuffer words = gunzip(in, from, length, count);
    int bytes = words.remaining();
    if (algorithm == Algorithm.GZIP_1 || bytes % count != 0) {
      return words;
    }
    // GZIP_2 stores the first byte of every word, then the second, and so on.
    unshuffled = SampleBytes.atLeast(unshuffled, bytes);
    int wordBytes = bytes / count;
    for (int plane = 0; plane < wordBytes; plane++) {
      for (int i = 0; i < count; i++) {
        unshuffled[i * wordBytes + plane] = inflated[plane * count + i];
      }
    }
    return ByteBuffer.wrap(unshuffled, 0, bytes);
  }

  /** Inflates a tile and checks its checksum; the next call overwrites the result. */
  ByteBuffer gunzip(byte[] in, int from, int length, int count) throws DataFormatException {
    int most = count * Math.max(Integer.BYTES, stored.type().bytes());
    inflated = SampleBytes.atLeast(inflated, most);
    InputStream packed = new ByteArrayInputStream(in, from, length);
    try (InputStream stream =
        in[from] == 0x1f ? new GZIPInputStream(packed, 4096) : new InflaterInputStream(packed)) {
      int bytes = stream.readNBytes(inflated, 0, most);
      if (stream.read() >= 0) {
        throw new DataFormatException("it decodes to more bytes than its pixels take");
      }
      return ByteBuffer.wrap(inflated, 0, bytes);
    } catch (EOFException early) {
      throw new DataFormatException("its gzip stream ends early");
    } catch (IOException flaw) {
      throw new DataFormatException("its gzip stream is damaged (" + flaw.getMessage() + ")");
    }
  }
}
