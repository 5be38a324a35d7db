package io.skytile.formats.internal.tiff;

import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;

/** Zstandard frames. The library checks the checksum of a frame that has one. */
final class ZstdDecompressor implements Decompressor.Streaming {
  private final ZstdDecompressCtx context = new ZstdDecompressCtx();

  @Override
  public int decode(byte[] in, int offset, int length, byte[] out, int room) throws IOException {
    try {
      return context.decompressByteArray(out, 0, room, in, offset, length);
    } catch (ZstdException refused) {
      throw new CorruptChunkException("Zstd reports: " + refused.getMessage());
    }
  }

  @Override
  public InputStream stream(InputStream in) throws IOException {
    return new ZstdInputStreamNoFinalizer(in);
  }

  @Override
  public void close() {
    context.close();
  }
}
