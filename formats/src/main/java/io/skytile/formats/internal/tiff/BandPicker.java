package io.skytile.formats.internal.tiff;

import io.skytile.formats.internal.image.decode.SampleDecoder;
import io.skytile.tiling.internal.simd.KernelRamp;
import io.skytile.tiling.internal.simd.VectorSupport;

/** Picks one band's samples from interleaved pixels. */
final class BandPicker {
  private static final KernelRamp RAMP = new KernelRamp(32 << 20);

  private BandPicker() {}

  /** Copies {@code count} samples of {@code size} bytes to the start of {@code out}. */
  static void pick(byte[] in, int from, int bands, int size, byte[] out, int count) {
    int done = 0;
    if (VectorSupport.ENABLED && bands <= VectorBandPicker.MOST_BANDS && size <= Integer.BYTES) {
      done = VectorBandPicker.pick(in, from, bands, size, out, RAMP.share(count));
    }
    int stride = bands * size;
    SampleDecoder.gather(in, from + done * stride, stride, size, out, done * size, count - done);
  }
}
