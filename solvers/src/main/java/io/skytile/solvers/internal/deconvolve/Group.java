package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.engine.resident.Partition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Names the arrays of up to {@link LaneKernels#LANES} consecutive stamps of a partition. A lane
 * that is empty, or whose stamp is not {@link Status#ORDINARY}, holds zeros, which every step
 * keeps.
 */
record Group(Partition partition, int index) {
  /** Observed pixels, PSF spectra and facts. */
  private static final int FIXED_ARRAYS = 3;

  /** For each lane: the status, the PSF's peak power, and its norm in each starlet plane. */
  private static final int FACTS = 2 + Starlet.SCALES;

  /** What a stamp holds. The ordinals are the FLAGS of the output. */
  enum Status {
    ORDINARY,
    NOT_FINITE,
    ALL_ZERO
  }

  private static final List<Status> STATUSES = List.of(Status.values());

  /** Arrays of zeros for this many stamps. */
  static Partition allocate(StampShape shape, Prior prior, int first, int count) {
    int groups = groupCount(count);
    float[][] fixed = new float[groups * FIXED_ARRAYS][];
    for (int at = 0; at < fixed.length; at += FIXED_ARRAYS) {
      fixed[at] = shape.newPlane();
      fixed[at + 1] = shape.newSpectrum();
      fixed[at + 2] = new float[FACTS * LANES];
    }
    float[][] state = new float[groups * statePlanes(prior)][shape.pixels() * LANES];
    return new Partition(first, count, fixed, state, 0);
  }

  static long bytesPerStamp(StampShape shape, Prior prior) {
    long planes = 1L + statePlanes(prior);
    return Float.BYTES * (planes * shape.pixels() + shape.coefficients() + FACTS);
  }

  /** X, then U and W for each scale; or X, U and V. */
  private static int statePlanes(Prior prior) {
    return prior == Prior.SPARSE ? 1 + 2 * Starlet.SCALES : 3;
  }

  /** The first planes of the state, which an iteration leaves to the next. V is not among them. */
  static int lastingPlanes(Prior prior) {
    return prior == Prior.SPARSE ? statePlanes(prior) : 2;
  }

  private static int groupCount(int stamps) {
    return (stamps + LANES - 1) / LANES;
  }

  static List<Group> of(Partition partition) {
    return IntStream.range(0, groupCount(partition.count()))
        .mapToObj(index -> new Group(partition, index))
        .toList();
  }

  /** The index of the first lane's stamp among all stamps. */
  int first() {
    return partition.first() + index * LANES;
  }

  int count() {
    return Math.min(LANES, partition.count() - index * LANES);
  }

  float[] observed() {
    return partition.fixed()[index * FIXED_ARRAYS];
  }

  float[] psf() {
    return partition.fixed()[index * FIXED_ARRAYS + 1];
  }

  private float[] facts() {
    return partition.fixed()[index * FIXED_ARRAYS + 2];
  }

  Status status(int lane) {
    return STATUSES.get((int) facts()[lane * FACTS]);
  }

  void setStatus(int lane, Status status) {
    facts()[lane * FACTS] = status.ordinal();
  }

  double peakPower(int lane) {
    return facts()[lane * FACTS + 1];
  }

  double psfNorm(int lane, int scale) {
    return facts()[lane * FACTS + 2 + scale];
  }

  void setPsfFacts(int lane, double peakPower, double[] norms) {
    facts()[lane * FACTS + 1] = (float) peakPower;
    for (int scale = 0; scale < Starlet.SCALES; scale++) {
      facts()[lane * FACTS + 2 + scale] = (float) norms[scale];
    }
  }

  float[] state(int plane) {
    return partition
        .state()[index * (partition.state().length / groupCount(partition.count())) + plane];
  }

  float[] restored() {
    return state(0);
  }

  /** The dual's planes under the sparse prior. */
  float[][] sparseDual() {
    return new float[][] {state(1), state(2), state(3)};
  }

  float[] weights(int scale) {
    return state(1 + Starlet.SCALES + scale);
  }

  float[] lowRankDual() {
    return state(1);
  }

  /** V, which waits here between the two halves of a low-rank iteration. */
  float[] steppedDual() {
    return state(2);
  }

  /** Sets X and U to their first values. */
  void start(DeconvolveSettings settings) {
    float[] x = restored();
    if (settings.start() == DeconvolveSettings.Start.DATA) {
      float[] y = observed();
      for (int i = 0; i < x.length; i++) {
        x[i] = Math.max(0, y[i]);
      }
      return;
    }
    float[] ones = new float[LANES];
    for (int lane = 0; lane < count(); lane++) {
      ones[lane] = status(lane) == Status.ORDINARY ? 1 : 0;
    }
    fill(x, ones);
    for (float[] u :
        settings.prior() == Prior.SPARSE ? Arrays.asList(sparseDual()) : List.of(lowRankDual())) {
      fill(u, ones);
    }
  }

  /** Gives all pixels of each lane that lane's value. */
  static void fill(float[] plane, float[] lanes) {
    for (int at = 0; at < plane.length; at += LANES) {
      System.arraycopy(lanes, 0, plane, at, LANES);
    }
  }
}
