package io.skytile.formats.internal.tiff;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Little-endian words in byte arrays. */
final class Bytes {
  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);

  private Bytes() {}

  private static VarHandle view(Class<?> words) {
    return MethodHandles.byteArrayViewVarHandle(words, ByteOrder.LITTLE_ENDIAN);
  }

  static short getShort(byte[] bytes, int at) {
    return (short) SHORTS.get(bytes, at);
  }

  static int getInt(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at);
  }

  static long getLong(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  static void putShort(byte[] bytes, int at, int value) {
    SHORTS.set(bytes, at, (short) value);
  }

  static void putInt(byte[] bytes, int at, int value) {
    INTS.set(bytes, at, value);
  }

  static void putLong(byte[] bytes, int at, long value) {
    LONGS.set(bytes, at, value);
  }

  /** Writes the low {@code size} bytes of a value. */
  static void put(byte[] bytes, int at, int size, long value) {
    switch (size) {
      case 1 -> bytes[at] = (byte) value;
      case 2 -> putShort(bytes, at, (int) value);
      case 4 -> putInt(bytes, at, (int) value);
      default -> putLong(bytes, at, value);
    }
  }

  /** Reverses each word of {@code size} bytes. */
  static void swap(byte[] bytes, int from, int to, int size) {
    if (size == 2) {
      for (int i = from; i < to; i += 2) {
        putShort(bytes, i, Short.reverseBytes(getShort(bytes, i)));
      }
    } else if (size == 4) {
      for (int i = from; i < to; i += 4) {
        putInt(bytes, i, Integer.reverseBytes(getInt(bytes, i)));
      }
    } else if (size == 8) {
      for (int i = from; i < to; i += 8) {
        putLong(bytes, i, Long.reverseBytes(getLong(bytes, i)));
      }
    }
  }

  static void reverseBits(byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
    }
  }

  /** Copies {@code count} samples of {@code size} bytes, each side with its own step in bytes. */
  static void copyStrided(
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
  static byte[] atLeast(byte[] bytes, int length) {
    return bytes.length >= length ? bytes : new byte[length];
  }
}
