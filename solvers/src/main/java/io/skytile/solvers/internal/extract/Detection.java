package io.skytile.solvers.internal.extract;

import java.io.Serializable;

/**
 * The summary of an object: all that cleaning and photometry need, and no pixels.
 *
 * @param lastPixel where the object's component ends, row in the high half; it orders catalogues
 * @param margin see {@link CleanMargin}
 */
public record Detection(Shape shape, long lastPixel, float margin, int flags)
    implements Serializable {
  int lastRow() {
    return (int) (lastPixel >> Integer.SIZE);
  }
}
