package io.skytile.formats.statistics;

import io.skytile.formats.TileKey;
import java.io.IOException;
import org.apache.hadoop.mapreduce.Reducer;

/** Merges a task's summaries of one image before the shuffle. */
final class SummaryCombiner extends Reducer<TileKey, Summary, TileKey, Summary> {
  @Override
  protected void reduce(TileKey image, Iterable<Summary> parts, Context context)
      throws IOException, InterruptedException {
    context.write(image, Summary.merge(parts));
  }
}
