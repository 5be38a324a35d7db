/** Jobs that write one image for each input. */
package io.skytile.solvers.internal.output;
