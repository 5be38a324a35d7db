package io.skytile.solvers.internal.extract.measure;

import java.io.Serializable;

/**
 * What is known of the device that took an image.
 *
 * @param gain electrons for each unit of flux; 0 leaves photon noise out
 */
public record Camera(double saturation, double gain) implements Serializable {}
