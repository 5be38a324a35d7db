package io.skytile.solvers.internal.scdl.samples;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which samples to train on. A null stands for the default, and is all that an option may be where
 * it does not apply.
 *
 * @param low empty if that side is to be made from the high one
 * @param patch the side of a low patch
 */
public record SampleSettings(
    List<String> low,
    List<String> high,
    @Nullable Kind kind,
    @Nullable Integer samples,
    @Nullable Integer patch,
    @Nullable Integer bandStep,
    long seed) {
  public static final int DEFAULT_SAMPLES = 40_000;
  public static final int DEFAULT_PATCH = 3;
  public static final int DEFAULT_BAND_STEP = 3;
}
