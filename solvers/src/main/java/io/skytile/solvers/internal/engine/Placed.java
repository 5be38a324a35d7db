package io.skytile.solvers.internal.engine;

import io.skytile.tiling.internal.placement.Footprint;
import org.jspecify.annotations.Nullable;

/**
 * A task's input, and where the task should run.
 *
 * @param footprint the bytes that it reads, whose hosts are preferred and which count as progress
 * @param slot preferred over those hosts. It is a wish, so the task must check where it is.
 */
public record Placed<I>(I input, Footprint footprint, @Nullable Slot slot) {
  public Placed(I input, Footprint footprint) {
    this(input, footprint, null);
  }
}
