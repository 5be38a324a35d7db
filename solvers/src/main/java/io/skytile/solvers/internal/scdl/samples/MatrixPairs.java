package io.skytile.solvers.internal.scdl.samples;

import io.skytile.formats.BadInputException;
import io.skytile.tiling.Raster;
import io.skytile.tiling.Window;
import io.skytile.tiling.internal.placement.Footprint;
import java.io.IOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * The matching rows of two matrices.
 *
 * @param low null if that side is made from the high one
 */
record MatrixPairs(@Nullable MatrixFile low, MatrixFile high, int lowValues, Origin origin)
    implements SamplePairs {
  /** If only the column counts agree, the columns are the samples. */
  static MatrixPairs of(MatrixFile low, MatrixFile high, @Nullable Kind kind)
      throws BadInputException {
    boolean byRows = low.matrix().rows() == high.matrix().rows();
    MatrixFile lowRows = byRows ? low : low.transposed();
    MatrixFile highRows = byRows ? high : high.transposed();
    if (lowRows.matrix().rows() != highRows.matrix().rows()) {
      throw new BadInputException(
          low.name(),
          "it has %d samples of %d values, and %s has %d of %d"
              .formatted(
                  low.matrix().rows(),
                  low.matrix().columns(),
                  high.name(),
                  high.matrix().rows(),
                  high.matrix().columns()),
          "Give both files the same number of samples.");
    }
    int values = lowRows.matrix().columns();
    int side = Kind.lowSide(highRows.matrix().columns());
    if (kind == Kind.PATCH && side * side != values) {
      throw notPatches(highRows);
    }
    return new MatrixPairs(lowRows, highRows, values, new Origin(kind, 0, new double[0], ""));
  }

  static MatrixPairs ofHigh(MatrixFile high, SampleSettings settings) throws BadInputException {
    int values = high.matrix().columns();
    int side = Kind.lowSide(values);
    if (settings.kind() == Kind.PATCH) {
      if (side == 0) {
        throw notPatches(high);
      }
      return new MatrixPairs(null, high, side * side, new Origin(Kind.PATCH, 0, new double[0], ""));
    }
    if (side > 0 && settings.kind() == null && settings.bandStep() == null) {
      throw new BadInputException(
          high.name(),
          "its samples of " + values + " values may be patches or spectra",
          "Say which with --kind patch or --kind spectrum.");
    }
    int step = Objects.requireNonNullElse(settings.bandStep(), SampleSettings.DEFAULT_BAND_STEP);
    return new MatrixPairs(
        null,
        high,
        Degradation.lowBands(values, step),
        new Origin(Kind.SPECTRUM, step, new double[0], ""));
  }

  @Override
  public String name() {
    return high.name();
  }

  @Override
  public int count() {
    return high.matrix().rows();
  }

  @Override
  public int highValues() {
    return high.matrix().columns();
  }

  @Override
  public Footprint footprint(int first, int length) {
    double all = count();
    return Footprint.sum(
        Stream.of(low, high)
            .filter(Objects::nonNull)
            .map(file -> file.spread().between(first / all, (first + length) / all))
            .toList());
  }

  /** The run's values are held once more than the partition will, but before it has its codes. */
  @Override
  public void read(Configuration conf, int first, int length, Sink sink) throws IOException {
    float[] lows = low == null ? null : low.read(conf, first, length);
    float[] highs = high.read(conf, first, length);
    float[] lowSample = new float[lowValues];
    float[] highSample = new float[highValues()];
    int side = Kind.lowSide(highSample.length);
    for (int i = 0; i < length; i++) {
      System.arraycopy(highs, i * highSample.length, highSample, 0, highSample.length);
      if (lows != null) {
        System.arraycopy(lows, i * lowValues, lowSample, 0, lowValues);
      } else if (origin.kind() == Kind.PATCH) {
        Degradation.shrinkPatch(
            new Raster(new Window(0, 0, 2 * side - 1, 2 * side - 1), 1, highSample),
            0,
            0,
            side,
            lowSample);
      } else {
        Degradation.keepBands(highSample, origin.bandStep(), lowSample);
      }
      sink.accept(first + i, lowSample, highSample);
    }
  }

  private static BadInputException notPatches(MatrixFile high) {
    return new BadInputException(
        high.name(),
        "samples of "
            + high.matrix().columns()
            + " values are not patches that go with the low ones",
        "For --kind patch, give m x m low values and (2m - 1) x (2m - 1) high ones.");
  }
}
