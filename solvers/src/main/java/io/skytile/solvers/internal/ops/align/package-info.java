/** Matches a frame's stars to a reference's by their pattern, and fits its WCS and flux scale. */
@NullMarked
package io.skytile.solvers.internal.ops.align;

import org.jspecify.annotations.NullMarked;
