package io.skytile.solvers.internal.extract.measure;

/** A measurement that runs only for the columns that need it. */
public enum ExtraMeasurement {
  /** The further circles. */
  CIRCLES,
  /** A second look at the object's own pixels. */
  ISOPHOTE,
  /** The areas above eight levels. */
  ISO_LEVELS,
  IMAGE_FLAGS,
  PETROSIAN,
  GROWTH,
  /** The PSF, fitted within the box of the object's pixels. */
  PSF,
  /** The PSF, fitted as far as it reaches, and compared with a slightly wider one. */
  POINT_SOURCE,

  FLUX_RADII,
  WINDOW,
  VIGNET,
  /** The sky's level under the object. */
  SKY_LEVEL,
  /** Sky coordinates, which take no pixels. */
  WCS
}
