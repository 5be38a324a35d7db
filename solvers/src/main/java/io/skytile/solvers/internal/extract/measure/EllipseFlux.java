package io.skytile.solvers.internal.extract.measure;

/**
 * The light in an ellipse that was scaled to its object.
 *
 * @param radius in units of the object's axes; 0 if the least circle took its place
 */
public record EllipseFlux(double radius, double flux, double error) {}
