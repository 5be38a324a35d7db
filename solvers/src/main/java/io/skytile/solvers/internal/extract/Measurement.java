package io.skytile.solvers.internal.extract;

/**
 * One row of a catalogue.
 *
 * @param kronRadius in units of the shape's axes
 * @param flags all of the object's {@link Flags}
 */
record Measurement(
    Shape shape,
    double circleFlux,
    double circleError,
    double kronRadius,
    double kronFlux,
    double kronError,
    int flags) {}
