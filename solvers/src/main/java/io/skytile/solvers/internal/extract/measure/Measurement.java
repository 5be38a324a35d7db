package io.skytile.solvers.internal.extract.measure;

import io.skytile.solvers.internal.extract.detect.Shape;
import org.jspecify.annotations.Nullable;

/**
 * One row of a catalogue.
 *
 * @param shape with the flux and the peak of the measured image, above the local sky
 * @param parent the same for the objects of one blend
 * @param kronRadius in units of the shape's axes
 * @param flags all of the object's {@link Flags}
 * @param details null unless a column needs them
 */
public record Measurement(
    Shape shape,
    int parent,
    Levels levels,
    double circleFlux,
    double circleError,
    double kronRadius,
    double kronFlux,
    double kronError,
    int flags,
    @Nullable ExtraValues details) {}
