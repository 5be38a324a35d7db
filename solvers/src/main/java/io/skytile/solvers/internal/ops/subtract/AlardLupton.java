package io.skytile.solvers.internal.ops.subtract;

import io.skytile.solvers.internal.ops.background.SkyModel;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Subtraction after the sharper image is blurred to match the other.
 *
 * @param swapped whether the science is the one that is blurred
 * @param psf of the image that is not
 * @param sky of the difference; null until that has been measured
 */
record AlardLupton(FittedKernel kernel, boolean swapped, Psf psf, @Nullable SkyModel sky)
    implements Matching {
  AlardLupton withSky(SkyModel measured) {
    return new AlardLupton(kernel, swapped, psf, measured);
  }

  @Override
  public Strips.Maker difference(SkyNoise science, SkyNoise reference) {
    return swapped
        ? new KernelDifference(kernel, science, reference, -1 / kernel.fluxRatio())
        : new KernelDifference(kernel, reference, science, 1);
  }

  @Override
  public Strips.Maker scores(SkyNoise science, SkyNoise reference, Strips difference) {
    return new MatchedFilter(psf, difference, Objects.requireNonNull(sky).skySurface());
  }

  @Override
  public boolean hasSteepErrors() {
    return false;
  }
}
