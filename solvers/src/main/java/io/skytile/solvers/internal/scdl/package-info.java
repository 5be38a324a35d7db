/**
 * Super-resolution by sparse coupled dictionary learning.
 *
 * <p>The kernels work on blocks of {@code Blocks.WIDTH} samples. A block has a row for each value
 * or atom and a column for each sample, so a vector's lanes are samples, and no sample's result
 * depends on which others share its block.
 */
package io.skytile.solvers.internal.scdl;
