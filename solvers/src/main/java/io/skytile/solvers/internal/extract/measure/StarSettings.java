package io.skytile.solvers.internal.extract.measure;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What tells stars from galaxies.
 *
 * @param seeing the FWHM of stars in arcseconds; 0 takes it from the PSF at each object
 */
public record StarSettings(double seeing, @Nullable StarNetwork network) implements Serializable {
  public static final StarSettings NONE = new StarSettings(0, null);
}
