package io.skytile.formats.internal.tiff;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.SingleXZInputStream;
import org.tukaani.xz.XZIOException;

/** libtiff's LZMA, where each chunk is an xz stream. */
final class LzmaDecompressor implements Decompressor.Streaming {
  /** Twice the dictionary of the highest preset. A damaged header may ask for gigabytes. */
  private static final int MEMORY_KIB = 128 << 10;

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    return Decompressor.drain(stream(new ByteArrayInputStream(in, offset, length)), out, room);
  }

  @Override
  public InputStream stream(InputStream in) throws IOException {
    try {
      // Without the cache, every chunk would allocate a dictionary of megabytes.
      return new ProxyInputStream(
          new SingleXZInputStream(in, MEMORY_KIB, BasicArrayCache.getInstance())) {
        @Override
        protected void handleIOException(IOException failure) throws IOException {
          throw named(failure);
        }
      };
    } catch (IOException failure) {
      throw named(failure);
    }
  }

  private static IOException named(IOException failure) {
    if (failure instanceof EOFException) {
      return new CorruptChunkException("its LZMA stream stops short");
    }
    return failure instanceof XZIOException
        ? new CorruptChunkException("LZMA reports: " + failure.getMessage())
        : failure;
  }
}
