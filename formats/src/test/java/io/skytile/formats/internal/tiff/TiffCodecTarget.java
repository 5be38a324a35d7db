package io.skytile.formats.internal.tiff;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;

/** LZW and PackBits take any bytes alike whole and as a stream, and LZW undoes its compressor. */
public final class TiffCodecTarget {
  private static final int ROOM = 1 << 17;
  private static final byte[] OUT = new byte[ROOM + Decompressor.SLACK];

  private TiffCodecTarget() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    if (bytes.length == 0 || bytes.length >= ROOM) {
      return;
    }
    compareWithStream(new LzwDecompressor(), bytes);
    compareWithStream(new PackBitsDecompressor(), bytes);

    byte[] packed = new byte[Compressor.bound(bytes.length)];
    int length = new LzwCompressor().compress(bytes, bytes.length, packed);
    int decoded = new LzwDecompressor().decode(packed, 0, length, OUT, bytes.length);
    assertArrayEquals(bytes, Arrays.copyOf(OUT, decoded));
  }

  private static void compareWithStream(Decompressor.Streaming codec, byte[] bytes)
      throws IOException {
    int length;
    try {
      length =
          codec.decode(
              Arrays.copyOf(bytes, bytes.length + Decompressor.SLACK), 0, bytes.length, OUT, ROOM);
    } catch (CorruptChunkException refused) {
      return;
    }
    assertArrayEquals(
        Arrays.copyOf(OUT, length),
        codec.stream(new ByteArrayInputStream(bytes)).readNBytes(length));
  }
}
