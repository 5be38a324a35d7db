/** Cuts stamps around a catalogue's sources, and stacks those of stars into a PSF. */
package io.skytile.solvers.internal.stamps;
