package io.skytile.solvers.internal.extract.measure;

/**
 * The levels from which an object's light counts, above the sky of the mesh.
 *
 * @param threshold the analysis threshold
 * @param localSky 0 unless the sky is estimated again around each object
 */
public record Levels(double threshold, float localSky) {
  /** The threshold above the local sky. One that would not be positive stays as it is. */
  public double localThreshold() {
    return threshold > localSky ? threshold - localSky : threshold;
  }
}
