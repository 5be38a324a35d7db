package io.skytile.solvers.internal.ops.subtract;

import java.io.Serializable;

/**
 * Subtraction after Zackay, Ofek and Gal-Yam (2016): each image is filtered with the other's PSF.
 * The filters are made once in Fourier space, and applied as kernels.
 *
 * @param fluxRatio the science's flux over the reference's
 * @param registration the rms of a star's offset between the images, in pixels
 */
record Zogy(Filters forDifference, Filters forScore, double fluxRatio, double registration)
    implements Matching {
  static final int RADIUS = 32;

  /**
   * Where a measured PSF's spectrum is below so many times its noise, the difference is damped.
   * Whitening that noise would give kernels that never end.
   */
  private static final double NOISE_FLOOR = 5;

  /** The result is the science under one kernel, less the reference under the other. */
  record Filters(Square science, Square reference) implements Serializable {}

  /** The score's filters are scaled to give a point source's flux. */
  static Zogy of(Stars.Measured psfs, double scienceRms, double referenceRms, double registration) {
    Spectrum science = Spectrum.of(psfs.science().shape());
    Spectrum reference = Spectrum.of(psfs.reference().shape());
    double f = 1 / psfs.fluxRatio();
    double ofReference = scienceRms * scienceRms * f * f;
    double ofScience = referenceRms * referenceRms;
    double floor =
        ofReference * Math.pow(NOISE_FLOOR * psfs.reference().noise(), 2)
            + ofScience * Math.pow(NOISE_FLOOR * psfs.science().noise(), 2);
    double[] inverse = new double[Spectrum.SIDE * Spectrum.SIDE];
    double[] whitening = new double[inverse.length];
    double perFlux = 0;
    for (int i = 0; i < inverse.length; i++) {
      double q = ofReference * reference.power(i) + ofScience * science.power(i);
      inverse[i] = q > 0 ? 1 / q : 0;
      whitening[i] = q > 0 ? Math.sqrt((ofReference + ofScience + floor) / (q + floor)) : 0;
      perFlux += f * f * science.power(i) * reference.power(i) * inverse[i] / inverse.length;
    }
    double toFlux = 1 / perFlux;
    return new Zogy(
        new Filters(
            reference.convolution(i -> whitening[i], RADIUS),
            science.convolution(i -> whitening[i] / f, RADIUS)),
        new Filters(
            science.correlation(i -> toFlux * f * f * reference.power(i) * inverse[i], RADIUS),
            reference.correlation(i -> toFlux * f * science.power(i) * inverse[i], RADIUS)),
        psfs.fluxRatio(),
        registration);
  }

  @Override
  public Strips.Maker difference(SkyNoise science, SkyNoise reference) {
    return new FilteredPair(
        forDifference,
        science,
        reference,
        fluxRatio,
        0,
        (value, variance) -> value,
        (value, variance) -> Double.isNaN(value) ? 0 : 1 / variance);
  }

  @Override
  public Strips.Maker scores(SkyNoise science, SkyNoise reference, Strips difference) {
    return new FilteredPair(
        forScore,
        science,
        reference,
        fluxRatio,
        registration,
        (flux, variance) -> flux / Math.sqrt(variance),
        (flux, variance) -> Math.sqrt(variance));
  }

  @Override
  public boolean hasSteepErrors() {
    return true;
  }
}
