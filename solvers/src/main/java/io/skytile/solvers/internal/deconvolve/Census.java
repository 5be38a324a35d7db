package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.solvers.internal.deconvolve.Group.Status;
import io.skytile.solvers.internal.engine.resident.Partition;
import java.io.Serializable;

/**
 * Counts over the stamps that are finite.
 *
 * @param beta the largest power in their PSFs' spectra
 * @param betaStamp the first stamp whose PSF has it
 */
record Census(int stamps, long zeroPixels, double beta, int betaStamp) implements Serializable {
  static Census of(Partition partition) {
    Census total = new Census(0, 0, 0, 0);
    for (Group group : Group.of(partition)) {
      float[] pixels = group.observed();
      for (int lane = 0; lane < group.count(); lane++) {
        if (group.status(lane) != Status.NOT_FINITE) {
          int zeros = 0;
          for (int i = lane; i < pixels.length; i += LANES) {
            zeros += pixels[i] == 0 ? 1 : 0;
          }
          total = total.plus(new Census(1, zeros, group.peakPower(lane), group.first() + lane));
        }
      }
    }
    return total;
  }

  Census plus(Census later) {
    Census peak = later.beta > beta ? later : this;
    return new Census(
        stamps + later.stamps, zeroPixels + later.zeroPixels, peak.beta, peak.betaStamp);
  }
}
