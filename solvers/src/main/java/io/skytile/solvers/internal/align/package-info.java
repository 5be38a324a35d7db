/** The files of {@code align}: its reference, its .head files and its report. */
@NullMarked
package io.skytile.solvers.internal.align;

import org.jspecify.annotations.NullMarked;
