/** The columns of a catalogue, and the settings that its rows depend on. */
package io.skytile.solvers.internal.extract.catalogue;
