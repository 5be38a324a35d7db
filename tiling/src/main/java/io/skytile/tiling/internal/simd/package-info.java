/** The choice between vector kernels and their plain twins. */
package io.skytile.tiling.internal.simd;
