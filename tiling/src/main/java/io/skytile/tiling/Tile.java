package io.skytile.tiling;

import java.io.Serializable;

/**
 * A piece of an image. The cores of an image's tiles partition it.
 *
 * @param core the pixels that this tile alone answers for
 * @param padded the core with its halo, which ends at the image's edge
 */
public record Tile(Window core, Window padded) implements Serializable {
  public Tile {
    if (!padded.contains(core)) {
      throw new IllegalArgumentException("The halo must hold the core: " + padded + ", " + core);
    }
  }
}
