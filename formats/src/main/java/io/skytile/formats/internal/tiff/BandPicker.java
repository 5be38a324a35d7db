package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.decode.PlainSamples;
import io.skytile.tiling.internal.simd.KernelChoice;

/** Picks one band's samples from interleaved pixels. */
final class BandPicker {
  private static final KernelChoice RAMP = KernelChoice.rampedOver(32 << 20);

  private BandPicker() {}

  /** Copies {@code count} samples of {@code size} bytes to the start of {@code out}. */
  static void pick(byte[] in, int from, int bands, int size, byte[] out, int count) {
    int share = size <= Integer.BYTES ? RAMP.vectorShare(count) : 0;
    boolean vector = share > 0 && bands <= VectorBandPicker.MOST_BANDS;
    int done = vector ? VectorBandPicker.pick(in, from, bands, size, out, share) : 0;
    int stride = bands * size;
    PlainSamples.gather(in, from + done * stride, stride, size, out, done * size, count - done);
  }
}
