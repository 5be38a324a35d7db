package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.SampleBytes;

/** Buffers that all readers of a thread share, so that hundreds of open files cost none. */
final class Scratch {
  private static final ThreadLocal<Scratch> OF_THREAD = ThreadLocal.withInitial(Scratch::new);

  private byte[] stored = new byte[0];
  private byte[] decoded = new byte[0];
  private byte[] unpacked = new byte[0];
  private byte[] band = new byte[0];

  private Scratch() {}

  static Scratch ofThread() {
    return OF_THREAD.get();
  }

  /** For bytes as they come from the file. */
  byte[] stored(int length) {
    return stored = SampleBytes.atLeast(stored, length);
  }

  byte[] decoded(int length) {
    return decoded = SampleBytes.atLeast(decoded, length);
  }

  byte[] unpacked(int length) {
    return unpacked = SampleBytes.atLeast(unpacked, length);
  }

  byte[] band(int length) {
    return band = SampleBytes.atLeast(band, length);
  }
}
