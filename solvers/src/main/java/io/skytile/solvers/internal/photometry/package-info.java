/** Forced photometry: the light in circles at a catalogue's positions, on any number of frames. */
package io.skytile.solvers.internal.photometry;
