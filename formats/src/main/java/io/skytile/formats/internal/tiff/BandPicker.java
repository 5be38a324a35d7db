package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.Samples;
import io.skytile.tiling.internal.VectorSupport;

/** Picks one band's samples from interleaved pixels. */
final class BandPicker {
  /** Until the JIT has compiled the vector kernel it is far slower than plain code. */
  private static final int WARM_UP_SAMPLES = 32 << 20;

  private static final int WARM_UP_DIVISOR = 32;

  /** Threads race on this; a lost count is harmless. */
  private static int samplesSeen;

  private BandPicker() {}

  /** Copies {@code count} samples of {@code size} bytes to the start of {@code out}. */
  static void pick(byte[] in, int from, int bands, int size, byte[] out, int count) {
    int done = 0;
    if (VectorSupport.ENABLED && bands <= VectorBandPicker.MOST_BANDS && size <= Integer.BYTES) {
      boolean warm = samplesSeen >= WARM_UP_SAMPLES;
      if (!warm) {
        samplesSeen += count;
      }
      done =
          VectorBandPicker.pick(in, from, bands, size, out, warm ? count : count / WARM_UP_DIVISOR);
    }
    int stride = bands * size;
    Samples.gather(in, from + done * stride, stride, size, out, done * size, count - done);
  }
}
