package io.skytile.solvers.internal.scdl.samples;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the samples beyond their values.
 *
 * @param kind null if nobody said
 * @param bandStep if the low spectra were made by keeping one band in so many; else 0
 * @param wavelengths of the high bands, or none
 */
public record Origin(@Nullable Kind kind, int bandStep, double[] wavelengths, String wavelengthUnit)
    implements Serializable {}
