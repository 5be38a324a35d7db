package io.skytile.formats.internal.image;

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
      case 2 -> getShort(samples, at);
      case 4 -> getInt(samples, at);
      default -> getLong(samples, at);
    };
  }

  /** Inverts the top bit of each sample, which turns unsigned into offset signed and back. */
  public static void flipSigns(byte[] samples, int from, int length, int bytes) {
    long signs = Long.divideUnsigned(-1L, -1L >>> (64 - 8 * bytes)) << (8 * bytes - 1);
    int at = from;
    for (; at + 8 <= from + length; at += 8) {
      LONGS.set(samples, at, (long) LONGS.get(samples, at) ^ signs);
    }
    for (at += bytes - 1; at < from + length; at += bytes) {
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

  public static short getShort(byte[] bytes, int at) {
    return (short) SHORTS.get(bytes, at);
  }

  public static int getInt(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at);
  }

  public static long getLong(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  public static void putShort(byte[] bytes, int at, int value) {
    SHORTS.set(bytes, at, (short) value);
  }

  public static void putInt(byte[] bytes, int at, int value) {
    INTS.set(bytes, at, value);
  }

  public static void putLong(byte[] bytes, int at, long value) {
    LONGS.set(bytes, at, value);
  }

  /** Writes the low {@code size} bytes of a value. */
  public static void put(byte[] bytes, int at, int size, long value) {
    switch (size) {
      case 1 -> bytes[at] = (byte) value;
      case 2 -> putShort(bytes, at, (int) value);
      case 4 -> putInt(bytes, at, (int) value);
      default -> putLong(bytes, at, value);
    }
  }

  public static void reverseBits(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
    }
  }

  /** Copies {@code count} samples of {@code size} bytes, each side with its own step in bytes. */
  public static void copyStrided(
      byte[] in, int from, int inStep, byte[] out, int to, int outStep, int size, int count) {
    if (inStep == size && outStep == size) {
      System.arraycopy(in, from, out, to, size * count);
    } else if (size == 1) {
      for (int i = 0; i < count; i++) {
        out[to + i * outStep] = in[from + i * inStep];
      }
    } else if (size == 2) {
      for (int i = 0; i < count; i++) {
        putShort(out, to + i * outStep, getShort(in, from + i * inStep));
      }
    } else if (size == 4) {
      for (int i = 0; i < count; i++) {
        putInt(out, to + i * outStep, getInt(in, from + i * inStep));
      }
    } else {
      for (int part = 0; part < size; part += 8) {
        for (int i = 0; i < count; i++) {
          putLong(out, to + part + i * outStep, getLong(in, from + part + i * inStep));
        }
      }
    }
  }

  /** The array itself if it is long enough, else a new one. */
  public static byte[] atLeast(byte[] bytes, int length) {
    return bytes.length >= length ? bytes : new byte[length];
  }

  /** Reverses each word of 2, 4 or 8 bytes. It may work in place, if the offsets are equal. */
  public static void swapWords(byte[] in, int from, int wordBytes, byte[] out, int to, int bytes) {
    if (wordBytes == 2) {
      for (int i = 0; i < bytes; i += 2) {
        putShort(out, to + i, Short.reverseBytes(getShort(in, from + i)));
      }
    } else if (wordBytes == 4) {
      for (int i = 0; i < bytes; i += 4) {
        putInt(out, to + i, Integer.reverseBytes(getInt(in, from + i)));
      }
    } else if (wordBytes == 8) {
      for (int i = 0; i < bytes; i += 8) {
        putLong(out, to + i, Long.reverseBytes(getLong(in, from + i)));
      }
    }
  }
}
