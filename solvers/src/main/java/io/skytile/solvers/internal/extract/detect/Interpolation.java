package io.skytile.solvers.internal.extract.detect;

import java.io.Serializable;

/**
 * How a pixel without weight borrows from the last good one to its left, or else above it.
 *
 * @param values whether it takes that pixel's value too, and not only its noise
 * @param columns how far it looks, as does {@code rows}
 */
public record Interpolation(boolean values, int columns, int rows) implements Serializable {
  public static final Interpolation NONE = new Interpolation(false, 0, 0);
}
