package io.skytile.formats.internal.fits;

import io.skytile.formats.internal.image.SampleBytes;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Makes a gzip member of each row's big-endian samples. Not thread-safe. */
final class GzipEncoder implements AutoCloseable {
  private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};

  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
  private final CRC32 crc = new CRC32();
  private final int count;
  private final int bytes;
  private final byte[] row;
  private final byte[] out;

  GzipEncoder(int count, int bytes) {
    this.count = count;
    this.bytes = bytes;
    this.row = new byte[count * bytes];
    // More than deflate can add to data that it cannot compress.
    this.out = new byte[Math.addExact(row.length, row.length / 4 + 128)];
    System.arraycopy(HEADER, 0, out, 0, HEADER.length);
  }

  /** The array that the other methods fill. */
  byte[] bytes() {
    return out;
  }

  /** GZIP_2: the highest bytes of all samples come first. Returns the length. */
  int encodeShuffled(byte[] samples, int offset) {
    return encode(samples, offset, count, 1);
  }

  /** GZIP_1: sample after sample. Returns the length. */
  int encode(byte[] samples, int offset) {
    return encode(samples, offset, 1, bytes);
  }

  private int encode(byte[] samples, int offset, int byteStride, int sampleStride) {
    for (int rank = 0; rank < bytes; rank++) {
      int from = offset + bytes - 1 - rank;
      for (int i = 0; i < count; i++) {
        row[rank * byteStride + i * sampleStride] = samples[from + i * bytes];
      }
    }
    deflater.reset();
    deflater.setInput(row);
    deflater.finish();
    int length = HEADER.length;
    while (!deflater.finished()) {
      length += deflater.deflate(out, length, out.length - length);
    }
    crc.reset();
    crc.update(row);
    SampleBytes.put(out, length, 4, crc.getValue());
    SampleBytes.put(out, length + 4, 4, row.length);
    return length + 8;
  }

  @Override
  public void close() {
    deflater.end();
  }
}
