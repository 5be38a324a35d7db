package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.solvers.internal.deconvolve.Group.Status;
import java.util.Arrays;
import java.util.Optional;

/** Puts stamps and PSFs into a group's lanes, and derives what never changes. Not thread-safe. */
final class GroupLoader {
  /** A sum this far below that of the magnitudes is rounding error. */
  private static final double ZERO_SUM = 1e-6;

  private final StampShape shape;
  private final StampShape psfShape;
  private final LaneTransform transform;
  private final Starlet starlet;
  private final float[] psfPlane;
  private final float[][] details;

  GroupLoader(StampShape shape, StampShape psfShape, LaneKernels kernels) {
    this.shape = shape;
    this.psfShape = psfShape;
    transform = new LaneTransform(shape, kernels);
    starlet = new Starlet(shape, kernels);
    psfPlane = shape.newPlane();
    details = starlet.newDetails();
  }

  /** Why a PSF cannot be used, as a predicate, if it cannot. */
  Optional<String> flaw(float[] psfs, int from) {
    double magnitudes = 0;
    for (int i = from; i < from + psfShape.pixels(); i++) {
      magnitudes += Math.abs(psfs[i]);
    }
    if (!Double.isFinite(magnitudes)) {
      return Optional.of("has a pixel that is not finite");
    }
    return Math.abs(sum(psfs, from)) <= ZERO_SUM * magnitudes
        ? Optional.of("sums to zero")
        : Optional.empty();
  }

  /** Takes a stamp and a PSF without a {@link #flaw} for each lane, one after another. */
  void load(Group group, float[] stamps, float[] psfs) {
    Arrays.fill(psfPlane, 0);
    for (int lane = 0; lane < group.count(); lane++) {
      Status status = status(stamps, lane * shape.pixels());
      group.setStatus(lane, status);
      if (status == Status.ORDINARY) {
        shape.scatter(stamps, lane * shape.pixels(), group.observed(), lane);
      }
      centre(psfs, lane);
    }
    transform.filterOf(psfPlane, group.psf());
    starlet.analyse(psfPlane, details);
    for (int lane = 0; lane < group.count(); lane++) {
      double[] norms = new double[Starlet.SCALES];
      for (int scale = 0; scale < norms.length; scale++) {
        norms[scale] = norm(details[scale], lane);
      }
      group.setPsfFacts(lane, transform.peakPower(group.psf(), lane), norms);
    }
  }

  private Status status(float[] stamps, int from) {
    boolean allZero = true;
    for (int i = from; i < from + shape.pixels(); i++) {
      if (!Float.isFinite(stamps[i])) {
        return Status.NOT_FINITE;
      }
      allZero &= stamps[i] == 0;
    }
    return allZero ? Status.ALL_ZERO : Status.ORDINARY;
  }

  /** Scales a PSF to unit sum, and wraps it around the plane with its middle on pixel (0, 0). */
  private void centre(float[] psfs, int lane) {
    int from = lane * psfShape.pixels();
    double scale = 1 / sum(psfs, from);
    for (int y = 0; y < psfShape.height(); y++) {
      int row = Math.floorMod(y - psfShape.height() / 2, shape.height()) * shape.width();
      for (int x = 0; x < psfShape.width(); x++) {
        int offset = x - psfShape.width() / 2;
        int column = offset < 0 ? offset + shape.width() : offset;
        psfPlane[(row + column) * LANES + lane] =
            (float) (scale * psfs[from + y * psfShape.width() + x]);
      }
    }
  }

  private double sum(float[] psfs, int from) {
    double sum = 0;
    for (int i = from; i < from + psfShape.pixels(); i++) {
      sum += psfs[i];
    }
    return sum;
  }

  private static double norm(float[] plane, int lane) {
    double squares = 0;
    for (int i = lane; i < plane.length; i += LANES) {
      squares += (double) plane[i] * plane[i];
    }
    return Math.sqrt(squares);
  }
}
