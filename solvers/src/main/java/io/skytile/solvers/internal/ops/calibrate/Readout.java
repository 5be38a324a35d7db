package io.skytile.solvers.internal.ops.calibrate;

import io.skytile.formats.internal.coordinates.HeaderSections;
import io.skytile.tiling.Window;
import java.io.Serializable;

/**
 * How a chip was read and is cut. Only frames with equal readouts can calibrate one another.
 *
 * @param chip its name within a mosaic; empty for a camera of one chip
 * @param width before the trim, as is {@code height}
 * @param binning such as "2x2"
 * @param overscan whether an overscan level is subtracted
 */
public record Readout(
    String chip, int width, int height, String binning, Window trim, boolean overscan)
    implements Serializable {

  boolean isTrimmed() {
    return trim.width() < width || trim.height() < height;
  }

  /** The same for any chip, in words. */
  public String geometry() {
    return width
        + "x"
        + height
        + (binning.equals("1x1") ? "" : ", binned " + binning)
        + (overscan ? ", with overscan" : "")
        + (isTrimmed() ? ", trimmed to " + HeaderSections.text(trim) : "");
  }

  /** With the chip. */
  public String words() {
    return (chip.isEmpty() ? "" : "chip " + chip + ", ") + geometry();
  }
}
