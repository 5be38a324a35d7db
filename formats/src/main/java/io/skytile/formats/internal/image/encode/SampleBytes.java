package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.SampleType;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/** Little-endian stored samples in byte arrays. */
public final class SampleBytes {
  private static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private SampleBytes() {}

  /** A type as messages show it. */
  public static String name(SampleType type) {
    return type.name().toLowerCase(Locale.ROOT);
  }

  public static boolean isUnsigned(SampleType type) {
    return switch (type) {
      case UINT8, UINT16, UINT32, UINT64 -> true;
      default -> false;
    };
  }

  /** An integer type's lowest value. */
  public static long least(SampleType type) {
    return isUnsigned(type) ? 0 : -1L << (8 * type.bytes() - 1);
  }

  /** An integer type's highest value; the bit pattern for UINT64. */
  public static long most(SampleType type) {
    return isUnsigned(type) ? -1L >>> (64 - 8 * type.bytes()) : ~least(type);
  }

  /** The signed integer of 1, 2, 4 or 8 bytes at an offset. */
  public static long get(byte[] samples, int at, int bytes) {
    return switch (bytes) {
      case 1 -> samples[at];
      case 2 -> (short) SHORTS.get(samples, at);
      case 4 -> (int) INTS.get(samples, at);
      default -> (long) LONGS.get(samples, at);
    };
  }

  /** Stores the low 1, 2, 4 or 8 bytes of a value. */
  public static void put(byte[] samples, int at, int bytes, long value) {
    switch (bytes) {
      case 1 -> samples[at] = (byte) value;
      case 2 -> SHORTS.set(samples, at, (short) value);
      case 4 -> INTS.set(samples, at, (int) value);
      default -> LONGS.set(samples, at, value);
    }
  }

  /** Inverts the top bit of each sample, which turns unsigned into offset signed and back. */
  public static void flipSigns(byte[] samples, int length, int bytes) {
    long signs = Long.divideUnsigned(-1L, -1L >>> (64 - 8 * bytes)) << (8 * bytes - 1);
    int at = 0;
    for (; at + 8 <= length; at += 8) {
      LONGS.set(samples, at, (long) LONGS.get(samples, at) ^ signs);
    }
    for (at += bytes - 1; at < length; at += bytes) {
      samples[at] ^= (byte) 0x80;
    }
  }

  /** Copies samples in the other byte order; buffers do that with native code. */
  public static void swap(byte[] from, byte[] to, int length, int bytes) {
    ByteBuffer little = ByteBuffer.wrap(from, 0, length).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer big = ByteBuffer.wrap(to, 0, length);
    switch (bytes) {
      case 1 -> big.put(little);
      case 2 -> big.asShortBuffer().put(little.asShortBuffer());
      case 4 -> big.asIntBuffer().put(little.asIntBuffer());
      default -> big.asLongBuffer().put(little.asLongBuffer());
    }
  }
}
