package io.skytile.solvers.internal.ops.subtract;

import io.skytile.formats.internal.image.ImageSource;
import io.skytile.formats.internal.image.Planes;
import java.util.Objects;

/** A frame's images in one pass: each is computed from those before it, when it is asked for. */
record Layers(SkyNoise science, SkyNoise reference, KeptStrips kept) {
  /** Takes the source that {@link Pairing} gives. */
  static Layers of(ImageSource paired, Skies skies, KeptStrips kept) {
    return new Layers(
        new SkyNoise(science(paired, kept), skies.science()),
        new SkyNoise(reference(paired, kept), skies.reference()),
        kept);
  }

  static Exposure science(ImageSource paired, KeptStrips kept) {
    return Exposure.of("science", paired, paired.planes().get(Planes.WEIGHT), kept);
  }

  static Exposure reference(ImageSource paired, KeptStrips kept) {
    ImageSource image =
        Objects.requireNonNull(paired.planes().get(Pairing.REFERENCE), "Pairing comes first");
    return Exposure.of("reference", image, paired.planes().get(Pairing.REFERENCE_WEIGHT), kept);
  }

  Strips difference(Matching matching) {
    return new Strips(
        "difference", science.bounds(), 2, kept, () -> matching.difference(science, reference));
  }

  Strips scores(Solution solution, Strips difference) {
    return new Strips("scores", science.bounds(), 2, kept, () -> scoreMaker(solution, difference));
  }

  private Strips.Maker scoreMaker(Solution solution, Strips difference) {
    Strips.Maker even = solution.matching().scores(science, reference, difference);
    return reference.hasWeights() ? new ShallowRim(solution.rim(), even, reference) : even;
  }
}
