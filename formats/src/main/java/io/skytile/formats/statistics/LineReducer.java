package io.skytile.formats.statistics;

import io.skytile.formats.TileKey;
import io.skytile.formats.internal.image.decode.Statistics;
import java.io.IOException;
import java.util.StringJoiner;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Reducer;

/** Merges an image's summaries into its line. */
final class LineReducer extends Reducer<TileKey, Summary, Text, NullWritable> {
  @Override
  protected void reduce(TileKey image, Iterable<Summary> parts, Context context)
      throws IOException, InterruptedException {
    Summary total = Summary.merge(parts);
    Statistics statistics = total.statistics();
    StringJoiner line = new StringJoiner("\t").add(escape(image.file()));
    long[] counts = {
      image.image(),
      image.bounds().width(),
      image.bounds().height(),
      total.bands(),
      statistics.valid()
    };
    for (long count : counts) {
      line.add(Long.toString(count));
    }
    for (double value : new double[] {statistics.min(), statistics.max(), statistics.mean()}) {
      line.add(statistics.valid() == 0 ? "NA" : Double.toString(value));
    }
    context.write(new Text(line.toString()), NullWritable.get());
  }

  /** A file's name must not start another column or line. */
  private static String escape(String name) {
    return name.replace("\\", "\\\\")
        .replace("\t", "\\t")
        .replace("\n", "\\n")
        .replace("\r", "\\r");
  }
}
