package io.skytile.solvers.internal.deconvolve;

import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The files of a deconvolution. Stacks are named as the user typed them, since they may pick an
 * HDU.
 *
 * @param positions a table with a row for each stamp, for a grid of PSFs
 * @param psfPositions a table with a row for each PSF of a grid
 * @param commandLine recorded in the output
 */
public record DeconvolveFiles(
    String stamps,
    String psfs,
    @Nullable String truth,
    @Nullable Path positions,
    @Nullable Path psfPositions,
    Path output,
    @Nullable String plot,
    String commandLine) {}
