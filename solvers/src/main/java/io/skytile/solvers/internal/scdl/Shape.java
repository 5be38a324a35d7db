package io.skytile.solvers.internal.scdl;

import java.io.Serializable;

/** The number of atoms, and of values in a low and a high sample. */
record Shape(int atoms, int low, int high) implements Serializable {}
