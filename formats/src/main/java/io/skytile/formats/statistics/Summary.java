package io.skytile.formats.statistics;

import io.skytile.formats.internal.image.decode.Statistics;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.hadoop.io.Writable;

/** The statistics of some tiles of one image, on their way through the shuffle. */
final class Summary implements Writable {
  private int bands;
  private Statistics statistics;

  Summary() {
    this(0, Statistics.EMPTY);
  }

  Summary(int bands, Statistics statistics) {
    this.bands = bands;
    this.statistics = statistics;
  }

  static Summary merge(Iterable<Summary> parts) {
    Summary total = new Summary();
    for (Summary part : parts) {
      total = new Summary(part.bands, total.statistics.plus(part.statistics));
    }
    return total;
  }

  int bands() {
    return bands;
  }

  Statistics statistics() {
    return statistics;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(bands);
    out.writeLong(statistics.valid());
    out.writeDouble(statistics.min());
    out.writeDouble(statistics.max());
    out.writeDouble(statistics.mean());
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    bands = in.readInt();
    statistics = new Statistics(in.readLong(), in.readDouble(), in.readDouble(), in.readDouble());
  }
}
