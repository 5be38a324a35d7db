package io.skytile.solvers.internal.extract.measure;

/** A measurement that runs only for the columns that need it. */
public enum ExtraMeasurement {
  /** The further circles. */
  CIRCLES,
  /** A second look at the object's own pixels. */
  ISOPHOTE,
  IMAGE_FLAGS,
  FLUX_RADII,
  WINDOW,
  VIGNET,
  /** The sky's level under the object. */
  SKY_LEVEL,
  /** Sky coordinates, which take no pixels. */
  WCS
}
