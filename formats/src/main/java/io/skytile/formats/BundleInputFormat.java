package io.skytile.formats;

import io.skytile.formats.internal.image.ImageChoice;
import io.skytile.formats.internal.io.InputFile;
import io.skytile.formats.internal.plan.BundlePlanner;
import io.skytile.formats.internal.plan.InputLister;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/**
 * Reads the same tile of all its inputs as one record, which saves a join. The images may differ in
 * format, layout and bands, but one of another size or grid is refused. Keys name the first image.
 *
 * <p>Set the inputs, tile size and halo with the methods of {@link ImageInputFormat}. By default a
 * record holds about 16 million samples. A task keeps at most nine images open, however many there
 * are.
 */
public final class BundleInputFormat extends InputFormat<TileKey, BundleWritable> {
  @Override
  public List<InputSplit> getSplits(JobContext context) throws IOException {
    Configuration conf = context.getConfiguration();
    List<InputFile> files = InputLister.list(ImageInputFormat.inputs(context), conf);
    return List.copyOf(
        BundlePlanner.plan(
                conf,
                List.of(files),
                ImageChoice.FIRST,
                List.of(0),
                (input, images) -> {},
                (input, fault) -> {
                  throw fault;
                })
            .splits());
  }

  @Override
  public RecordReader<TileKey, BundleWritable> createRecordReader(
      InputSplit split, TaskAttemptContext context) {
    return new BundleRecordReader(split, context.getConfiguration());
  }
}
