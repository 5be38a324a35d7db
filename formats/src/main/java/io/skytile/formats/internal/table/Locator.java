package io.skytile.formats.internal.table;

/** Places an image's pixels on the Earth, for the formats whose rows are points on a map. */
public interface Locator {
  /** Shared, and not to be changed. */
  double[] NOWHERE = {Double.NaN, Double.NaN};

  Locator NONE = (x, y) -> NOWHERE;

  /** Takes a position with pixel centres at integers from 0, and gives degrees in WGS 84. */
  double[] longitudeAndLatitude(double x, double y);
}
