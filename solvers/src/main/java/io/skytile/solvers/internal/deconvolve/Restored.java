package io.skytile.solvers.internal.deconvolve;

import io.skytile.solvers.internal.deconvolve.Group.Status;
import io.skytile.solvers.internal.deconvolve.StampStack.Reader;
import io.skytile.solvers.internal.engine.resident.Partition;
import io.skytile.solvers.internal.stamps.CubeOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * What the driver learns when tasks write the restored stamps.
 *
 * @param parts the files that hold them, in order
 * @param verdicts one for each stamp
 * @param samples the few stamps of the plot
 */
record Restored(List<String> parts, List<Verdict> verdicts, List<Sample> samples)
    implements Serializable {
  /** The errors are NaN without a truth. */
  record Verdict(Status status, double pixelError, double ellipticityError)
      implements Serializable {}

  /** The residual is the observed stamp less the restored one, blurred again. */
  record Sample(int stamp, float[] observed, float[] restored, float[] residual)
      implements Serializable {}

  /** Writes one partition's stamps. One that was not finite is all NaN. */
  static Restored write(
      Configuration conf,
      Partition partition,
      StampShape shape,
      CubeOutput.Parts parts,
      @Nullable StampStack truth,
      Set<Integer> sampled)
      throws IOException {
    Restored result = new Restored(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    float[] stamp = new float[shape.pixels()];
    float[] expected = new float[shape.pixels()];
    try (CubeOutput.PartWriter out = parts.create(conf);
        Reader truths = truth == null ? null : truth.open(conf)) {
      result.parts.add(out.name());
      for (Group group : Group.of(partition)) {
        for (int lane = 0; lane < group.count(); lane++) {
          Status status = group.status(lane);
          shape.gather(group.restored(), lane, stamp, 0);
          if (status == Status.NOT_FINITE) {
            Arrays.fill(stamp, Float.NaN);
          } else if (sampled.contains(group.first() + lane)) {
            result.samples.add(sample(shape, group, lane));
          }
          out.write(stamp);
          if (truths == null) {
            result.verdicts.add(new Verdict(status, Double.NaN, Double.NaN));
          } else {
            truths.read(group.first() + lane, 1, expected);
            result.verdicts.add(
                new Verdict(
                    status,
                    Quality.pixelError(stamp, expected),
                    Quality.ellipticityError(stamp, expected, shape.width())));
          }
        }
      }
    }
    return result;
  }

  private static Sample sample(StampShape shape, Group group, int lane) {
    Misfit misfit = new Misfit(shape, LaneKernels.best());
    misfit.begin(group);
    float[][] stamps = new float[3][shape.pixels()];
    shape.gather(group.observed(), lane, stamps[0], 0);
    shape.gather(group.restored(), lane, stamps[1], 0);
    shape.gather(misfit.residual(), lane, stamps[2], 0);
    for (int i = 0; i < shape.pixels(); i++) {
      stamps[2][i] = -stamps[2][i];
    }
    return new Sample(group.first() + lane, stamps[0], stamps[1], stamps[2]);
  }

  /** Changes and returns this result. */
  Restored append(Restored later) {
    parts.addAll(later.parts);
    verdicts.addAll(later.verdicts);
    samples.addAll(later.samples);
    return this;
  }

  List<Integer> stampsThatAre(Status status) {
    return IntStream.range(0, verdicts.size())
        .filter(stamp -> verdicts.get(stamp).status() == status)
        .boxed()
        .toList();
  }
}
