package io.skytile.solvers.internal.resident;

import java.io.Serializable;

/**
 * Which items a bundle has, and where it stays.
 *
 * @param inputBytes what loading it reads
 */
record Assignment(int index, int first, int count, long inputBytes, Slot slot, boolean onDisk)
    implements Serializable {}
