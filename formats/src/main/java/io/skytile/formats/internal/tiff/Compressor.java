package io.skytile.formats.internal.tiff;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.github.luben.zstd.ZstdCompressCtx;
import java.util.zip.Deflater;

/** One codec's encoder. Not thread-safe. */
interface Compressor extends AutoCloseable {
  /** After a predictor, higher levels gain a few per cent for several times the time. */
  int DEFLATE_LEVEL = 3;

  int ZSTD_LEVEL = 3;

  /**
   * Compresses one strip to the start of {@code out}, of {@link #bound} bytes; returns its length.
   */
  int compress(byte[] in, int length, byte[] out);

  /** Frees native memory. */
  @Override
  default void close() {}

  /** Room for any codec: LZW may spend twelve bits on a byte. */
  static int bound(int length) {
    return Math.toIntExact(length * 8L / 5 + 1024);
  }

  static Compressor of(Scheme scheme) {
    return switch (scheme) {
      case LZW -> new LzwCompressor();
      case DEFLATE -> Libdeflate.AVAILABLE ? new WithLibdeflate() : new WithZlib();
      case ZSTD -> new Zstandard();
      default -> throw new IllegalArgumentException(scheme + " cannot be written");
    };
  }

  /** Deflate. */
  final class WithLibdeflate implements Compressor {
    private final LibdeflateCompressor library = new LibdeflateCompressor(DEFLATE_LEVEL);

    @Override
    public int compress(byte[] in, int length, byte[] out) {
      return library.zlibCompress(in, 0, length, out, 0, out.length);
    }

    @Override
    public void close() {
      library.close();
    }
  }

  /** Deflate, where libdeflate does not load. */
  final class WithZlib implements Compressor {
    private final Deflater library = new Deflater(DEFLATE_LEVEL);

    @Override
    public int compress(byte[] in, int length, byte[] out) {
      library.reset();
      library.setInput(in, 0, length);
      library.finish();
      return library.deflate(out);
    }

    @Override
    public void close() {
      library.end();
    }
  }

  /** Frames with a checksum, so that readers notice damage. */
  final class Zstandard implements Compressor {
    private final ZstdCompressCtx library =
        new ZstdCompressCtx().setLevel(ZSTD_LEVEL).setChecksum(true);

    @Override
    public int compress(byte[] in, int length, byte[] out) {
      return library.compressByteArray(out, 0, out.length, in, 0, length);
    }

    @Override
    public void close() {
      library.close();
    }
  }
}
