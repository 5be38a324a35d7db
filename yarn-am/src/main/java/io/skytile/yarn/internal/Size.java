package io.skytile.yarn.internal;

import java.io.Serializable;

/** The memory and cores of a container or a node. */
public record Size(int memoryMb, int cores) implements Serializable {
  /** How many containers of the other size fit. */
  public int holds(Size container) {
    return Math.max(0, Math.min(memoryMb / container.memoryMb, cores / container.cores));
  }

  public Size minus(Size other) {
    return new Size(memoryMb - other.memoryMb, cores - other.cores);
  }

  @Override
  public String toString() {
    return memoryMb + " MB and " + cores + (cores == 1 ? " core" : " cores");
  }
}
