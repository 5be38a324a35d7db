package io.skytile.solvers.internal.engine.resident;

import io.skytile.solvers.internal.engine.Slot;
import java.io.Serializable;

/** Which items a partition has, and where it stays. */
record Assignment(int index, int first, int count, Slot slot, boolean onDisk)
    implements Serializable {}
