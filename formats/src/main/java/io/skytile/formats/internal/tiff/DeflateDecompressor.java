package io.skytile.formats.internal.tiff;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Zlib streams. Both libraries check the Adler-32 sum. */
final class DeflateDecompressor implements Decompressor.Streaming {
  private static final int BUFFER_BYTES = 64 << 10;

  private final @Nullable LibdeflateDecompressor fast =
      Libdeflate.AVAILABLE ? new LibdeflateDecompressor() : null;

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    if (fast == null) {
      return withZlib(in, offset, length, out, room);
    }
    try {
      return fast.zlibDecompressEx(in, offset, length, out, 0, room).outputBytesProduced();
    } catch (LibdeflateException refused) {
      // Zlib says what is wrong.
      return withZlib(in, offset, length, out, room);
    }
  }

  private int withZlib(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    return Decompressor.drain(stream(new ByteArrayInputStream(in, offset, length)), out, room);
  }

  @Override
  public InputStream stream(InputStream in) {
    return new InflaterInputStream(in, new Inflater(), BUFFER_BYTES) {
      @Override
      public void close() {
        inf.end();
      }
    };
  }

  @Override
  public void close() {
    if (fast != null) {
      fast.close();
    }
  }
}
