package io.skytile.solvers.internal.scdl;

import io.skytile.formats.BadInputException;
import io.skytile.formats.internal.image.ImageInfo;
import io.skytile.solvers.internal.linalg.DoubleMatrix;
import io.skytile.solvers.internal.scdl.samples.Kind;
import io.skytile.solvers.internal.scdl.samples.Origin;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A pair of dictionaries, with one atom a row.
 *
 * @param affine null for the published method
 * @param errors a row for each iteration: high, low
 */
record Model(
    double unit,
    double lambda,
    Origin origin,
    DoubleMatrix low,
    DoubleMatrix high,
    @Nullable DoubleMatrix affine,
    DoubleMatrix errors)
    implements Serializable {
  Method method() {
    return affine == null ? Method.PUBLISHED : Method.CORRECTED;
  }

  /** The side of a low patch, or 0 if the samples are not patches. */
  int patchSide() {
    int side = Kind.lowSide(high.columns());
    return origin.kind() != Kind.SPECTRUM && side * side == low.columns() ? side : 0;
  }

  /** Refuses an image that is neither a frame for these patches nor a cube of these spectra. */
  void requireFits(ImageInfo image, String name) throws BadInputException {
    int side = patchSide();
    if (side > 0 && image.bands() == 1) {
      if (Math.min(image.width(), image.height()) < side) {
        throw new BadInputException(
            image.file(),
            "it is %d x %d, and the model %s needs patches of %d x %d"
                .formatted(image.width(), image.height(), name, side, side),
            "Give a larger image.");
      }
      return;
    }
    boolean spectra = origin.kind() != Kind.PATCH;
    if (!spectra || image.bands() != low.columns()) {
      String cubes = "cubes of " + low.columns() + " bands";
      String takes =
          side == 0 ? cubes : spectra ? "images of one band or " + cubes : "images of one band";
      throw new BadInputException(
          image.file(),
          "it has %d band%s, and the model %s is for %s"
              .formatted(image.bands(), image.bands() == 1 ? "" : "s", name, takes),
          "Train a model on data of this shape.");
    }
  }
}
