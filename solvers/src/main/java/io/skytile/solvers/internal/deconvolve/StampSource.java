package io.skytile.solvers.internal.deconvolve;

import static io.skytile.solvers.internal.deconvolve.LaneKernels.LANES;

import io.skytile.formats.BadInputException;
import io.skytile.solvers.internal.deconvolve.DeconvolveSettings.Prior;
import io.skytile.solvers.internal.deconvolve.StampStack.Reader;
import io.skytile.solvers.internal.engine.resident.Partition;
import io.skytile.solvers.internal.engine.resident.PartitionSource;
import io.skytile.solvers.internal.linalg.Packed;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** Stamps with their PSFs, as the items of partitions. */
record StampSource(
    StampStack stamps, StampStack psfs, PsfChoice choice, DeconvolveSettings settings)
    implements PartitionSource {
  /**
   * The scratch planes of the steps, and those that a partition's last group leaves partly empty.
   */
  private static final int SPARE_PLANES = 28;

  StampShape shape() {
    return stamps.shape();
  }

  /**
   * Whether the low-rank prior sums pixel-by-pixel matrices, which many stamps make the smaller.
   */
  boolean reducesGrams() {
    return settings.prior() == Prior.LOW_RANK && count() > shape().pixels();
  }

  @Override
  public int count() {
    return stamps.count();
  }

  @Override
  public long itemBytes() {
    return Group.bytesPerStamp(shape(), settings.prior());
  }

  @Override
  public long workBytes() {
    long planes = (long) SPARE_PLANES * shape().coefficients() * LANES * Float.BYTES;
    if (settings.prior() == Prior.SPARSE) {
      return planes;
    }
    long order = Math.min(count(), shape().pixels());
    long batch = reducesGrams() ? LowRankSteps.BATCH_STAMPS : count() + LANES;
    long matrices = reducesGrams() ? 1 : 5;
    return planes + Double.BYTES * (2 * batch * shape().pixels() + matrices * order * order);
  }

  @Override
  public long resultBytes() {
    long grams = reducesGrams() ? 2L * Double.BYTES * Packed.length(shape().pixels()) : 0;
    return Math.max(NoiseEstimate.RESULT_BYTES, grams);
  }

  @Override
  public Footprint footprint(int first, int count) {
    Footprint own = stamps.footprint(first, count);
    return choice.isOneEach() ? Footprint.sum(List.of(own, psfs.footprint(first, count))) : own;
  }

  @Override
  public Partition load(Configuration conf, int first, int count) throws IOException {
    Partition partition = Group.allocate(shape(), settings.prior(), first, count);
    GroupLoader loader = new GroupLoader(shape(), psfs.shape(), LaneKernels.best());
    int pixels = shape().pixels();
    int psfPixels = psfs.shape().pixels();
    float[] stampValues = new float[LANES * pixels];
    float[] psfValues = new float[LANES * psfPixels];
    long checksum = 0;
    try (Reader stampReader = stamps.open(conf);
        Reader psfReader = psfs.open(conf)) {
      StampStack.Reads psfsOfStamps = choice.byStamp(psfReader, psfPixels);
      for (Group group : Group.of(partition)) {
        stampReader.read(group.first(), group.count(), stampValues);
        psfsOfStamps.read(group.first(), group.count(), psfValues);
        for (int lane = 0; lane < group.count(); lane++) {
          int stamp = group.first() + lane;
          Optional<String> flaw = loader.flaw(psfValues, lane * psfPixels);
          if (flaw.isPresent()) {
            throw badPsf(stamp, flaw.get());
          }
          checksum += Partition.checksum(stamp, stampValues, lane * pixels, pixels);
          checksum += Partition.checksum(~stamp, psfValues, lane * psfPixels, psfPixels);
        }
        loader.load(group, stampValues, psfValues);
      }
    }
    return new Partition(first, count, partition.fixed(), partition.state(), checksum);
  }

  private BadInputException badPsf(int stamp, String flaw) {
    return new BadInputException(
        psfs.name(),
        "PSF %d, that of stamp %d (counting from 0), %s"
            .formatted(choice.psfOf(stamp), stamp, flaw),
        "Mend or replace that PSF.");
  }

  @Override
  public int savedFloats() {
    return Group.lastingPlanes(settings.prior()) * shape().pixels();
  }

  @Override
  public void save(Partition partition, int item, float[] record) {
    Group group = new Group(partition, item / LANES);
    for (int plane = 0; plane < Group.lastingPlanes(settings.prior()); plane++) {
      shape().gather(group.state(plane), item % LANES, record, plane * shape().pixels());
    }
  }

  @Override
  public void restore(Partition partition, int item, float[] record) {
    Group group = new Group(partition, item / LANES);
    for (int plane = 0; plane < Group.lastingPlanes(settings.prior()); plane++) {
      shape().scatter(record, plane * shape().pixels(), group.state(plane), item % LANES);
    }
  }
}
