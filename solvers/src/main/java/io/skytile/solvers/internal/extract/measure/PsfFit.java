package io.skytile.solvers.internal.extract.measure;

/**
 * The PSF that fits an object best.
 *
 * @param error the covariance of the centre
 * @param chiSquare for each degree of freedom
 * @param spread 0 for a star, more for a galaxy, less for a cosmic ray; NaN unless asked for
 */
public record PsfFit(
    double x,
    double y,
    Moments error,
    double flux,
    double fluxError,
    int steps,
    double chiSquare,
    double spread,
    double spreadError) {}
