package io.skytile.formats.internal.image.decode;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import io.skytile.formats.internal.image.SampleType;
import io.skytile.tiling.internal.simd.KernelChoice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.Stream;

/**
 * Converts runs of stored samples. Offsets into byte arrays count bytes; counts are in samples.
 *
 * <p>A physical value is {@code offset + scale * stored}, worked out in double precision and
 * rounded once. Missing is decided before that, on the stored value, and gives NaN.
 */
public final class SampleDecoder {
  private static final int SWAPS = SampleType.values().length;

  /** For each type, then each size of swapped word. */
  private static final KernelChoice[] RAMPS =
      Stream.generate(() -> KernelChoice.rampedOver(64 << 20))
          .limit(SWAPS + Long.BYTES + 1)
          .toArray(KernelChoice[]::new);

  /** For each type, where the plain twin is so fast that only a long run gains by vectors. */
  private static final KernelChoice[] LONG_RAMPS =
      Stream.generate(() -> KernelChoice.rampedOver(KernelChoice.LONG_RUN))
          .limit(SWAPS)
          .toArray(KernelChoice[]::new);

  /** Bytes that stay in the first-level cache from one pass to the next. */
  private static final int BLOCK_BYTES = 16 << 10;

  /** The vector kernels read native memory, and the plain ones arrays. */
  private static final ThreadLocal<ByteBuffer> NATIVE_BLOCK =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(2 * BLOCK_BYTES));

  private static final ThreadLocal<byte[]> HEAP_BLOCK =
      ThreadLocal.withInitial(() -> new byte[BLOCK_BYTES]);

  private SampleDecoder() {}

  /** Physical values; a complex sample gives its modulus. */
  public static void toFloats(
      byte[] in, int from, ByteOrder order, Encoding encoding, float[] out, int to, int count) {
    boolean big = order == ByteOrder.BIG_ENDIAN;
    int size = encoding.type().bytes();
    // For these the copy to native memory costs as much as the vector kernel saves.
    boolean plain = size == Long.BYTES || (!big && PlainSamples.isBareFloat(encoding));
    int share = plain ? 0 : conversionShare(encoding, count);
    int done = 0;
    for (int converted = share; converted > 0 && done < share; done += converted) {
      int part = Math.min(BLOCK_BYTES / size, share - done);
      ByteBuffer block = NATIVE_BLOCK.get().put(0, in, from + done * size, part * size);
      converted = VectorSamples.toFloats(block, 0, big, encoding, out, to + done, part);
    }
    if (done < count) {
      PlainSamples.toFloats(in, from + done * size, big, encoding, out, to + done, count - done);
    }
  }

  /** The same from a buffer whose position is 0. A direct one is the fastest source. */
  public static void toFloats(
      ByteBuffer in, int from, ByteOrder order, Encoding encoding, float[] out, int to, int count) {
    if (in.hasArray()) {
      toFloats(in.array(), in.arrayOffset() + from, order, encoding, out, to, count);
      return;
    }
    boolean big = order == ByteOrder.BIG_ENDIAN;
    int size = encoding.type().bytes();
    boolean bare = PlainSamples.isBareFloat(encoding);
    int share = bare && !big ? 0 : conversionShare(encoding, count);
    int done = share > 0 ? VectorSamples.toFloats(in, from, big, encoding, out, to, share) : 0;
    if (bare && done < count) {
      int rest = count - done;
      in.slice(from + done * size, rest * size)
          .order(order)
          .asFloatBuffer()
          .get(out, to + done, rest);
      return;
    }
    for (int part; done < count; done += part) {
      part = Math.min(BLOCK_BYTES / size, count - done);
      byte[] block = HEAP_BLOCK.get();
      in.get(from + done * size, block, 0, part * size);
      PlainSamples.toFloats(block, 0, big, encoding, out, to + done, part);
    }
  }

  private static int conversionShare(Encoding encoding, int count) {
    boolean fast = PlainSamples.isBareFloat(encoding) || PlainSamples.isWholeShort(encoding);
    int share = (fast ? LONG_RAMPS : RAMPS)[encoding.type().ordinal()].vectorShare(count);
    return share > 0 && VectorSamples.converts(encoding) ? share : 0;
  }

  /** Physical values in double precision. */
  public static void toDoubles(
      byte[] in, int from, ByteOrder order, Encoding encoding, double[] out, int to, int count) {
    PlainSamples.toDoubles(in, from, order == ByteOrder.BIG_ENDIAN, encoding, out, to, count);
  }

  /** Copies samples as little-endian values. It may work in place, if the offsets are equal. */
  public static void toLittleEndian(
      byte[] in, int from, ByteOrder order, SampleType type, byte[] out, int to, int count) {
    int bytes = count * type.bytes();
    if (order == ByteOrder.LITTLE_ENDIAN || type.bytes() == 1) {
      System.arraycopy(in, from, out, to, bytes);
    } else {
      swap(in, from, type.isComplex() ? type.bytes() / 2 : type.bytes(), out, to, bytes);
    }
  }

  /** The same from a buffer. */
  public static void toLittleEndian(
      ByteBuffer in, int from, ByteOrder order, SampleType type, byte[] out, int to, int count) {
    int bytes = count * type.bytes();
    if (order == ByteOrder.LITTLE_ENDIAN || type.bytes() == 1) {
      in.get(from, out, to, bytes);
      return;
    }
    for (int done = 0, part; done < bytes; done += part) {
      part = Math.min(BLOCK_BYTES, bytes - done);
      in.get(from + done, out, to + done, part);
      toLittleEndian(out, to + done, order, type, out, to + done, part / type.bytes());
    }
  }

  private static void swap(byte[] in, int from, int wordBytes, byte[] out, int to, int bytes) {
    int share = wordBytes * RAMPS[SWAPS + wordBytes].vectorShare(bytes / wordBytes);
    int done = share > 0 ? VectorSamples.swap(in, from, wordBytes, out, to, share) : 0;
    SampleBytes.swapWords(in, from + done, wordBytes, out, to + done, bytes - done);
  }
}
