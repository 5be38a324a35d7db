package io.skytile.formats.internal.image.encode;

import io.skytile.formats.internal.image.Encoding;
import io.skytile.formats.internal.image.SampleBytes;
import java.util.Objects;

/** Splits {@link Encoding#isWidened widened} samples into those of the file's type, and a mask. */
public final class Unwidening {
  private Unwidening() {}

  /** The image as a format with masks stores it. */
  public static ImageSpec of(ImageSpec spec) {
    Encoding wide = spec.encoding();
    return wide.isWidened()
        ? new ImageSpec(
            spec.width(),
            spec.height(),
            spec.bands(),
            new Encoding(wide.fileType(), wide.scale(), wide.offset(), null),
            spec.metadata(),
            spec.compression(),
            spec.rowMultiple())
        : spec;
  }

  /**
   * Narrows the bands of some pixels in place, with 0 for a missing sample.
   *
   * @return for each pixel, whether its first band has a value
   */
  public static boolean[] apply(Encoding wide, byte[] samples, int pixels, int bands) {
    int from = wide.type().bytes();
    int to = wide.fileType().bytes();
    long nodata = Objects.requireNonNull(wide.nodata()).longValue();
    boolean[] valid = new boolean[pixels];
    for (int i = 0; i < pixels * bands; i++) {
      long value = SampleBytes.get(samples, i * from, from);
      boolean present = (value ^ nodata) << (Long.SIZE - Byte.SIZE * from) != 0;
      SampleBytes.put(samples, i * to, to, present ? value : 0);
      if (i < pixels) {
        valid[i] = present;
      }
    }
    return valid;
  }
}
