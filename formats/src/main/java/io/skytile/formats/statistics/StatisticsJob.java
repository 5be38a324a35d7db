package io.skytile.formats.statistics;

import io.skytile.formats.ImageInputFormat;
import io.skytile.formats.TileKey;
import io.skytile.formats.internal.io.Locations;
import java.io.IOException;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat;
import org.apache.hadoop.util.Tool;
import org.apache.hadoop.util.ToolRunner;

/**
 * Writes one tab-separated line for each image: file, image, width, height, bands, valid, min, max
 * and mean. The last four cover the physical values of all bands that are finite and not missing.
 *
 * <p>Usage: {@code StatisticsJob [Hadoop's generic options] INPUT... OUTPUT_FOLDER}
 */
public final class StatisticsJob extends Configured implements Tool {
  public static void main(String[] arguments) throws Exception {
    System.exit(ToolRunner.run(new StatisticsJob(), arguments));
  }

  /** A job that is ready to submit. Inputs are as for {@link ImageInputFormat#setInputs}. */
  public static Job create(Configuration conf, Path output, String... inputs) throws IOException {
    Job job = Job.getInstance(conf, "skytile statistics");
    job.setJarByClass(StatisticsJob.class);
    job.setInputFormatClass(ImageInputFormat.class);
    ImageInputFormat.setInputs(job.getConfiguration(), inputs);
    job.setMapperClass(TileMapper.class);
    job.setMapOutputKeyClass(TileKey.class);
    job.setMapOutputValueClass(Summary.class);
    job.setCombinerClass(SummaryCombiner.class);
    job.setReducerClass(LineReducer.class);
    job.setOutputKeyClass(Text.class);
    job.setOutputValueClass(NullWritable.class);
    job.setOutputFormatClass(TextOutputFormat.class);
    FileOutputFormat.setOutputPath(job, output);
    return job;
  }

  /** Returns 0 if the job succeeded, 1 if it failed and 2 for wrong usage. */
  @Override
  public int run(String[] arguments) throws InterruptedException, ClassNotFoundException {
    if (arguments.length < 2) {
      System.err.println("Usage: StatisticsJob [-D KEY=VALUE]... INPUT... OUTPUT_FOLDER");
      return 2;
    }
    int last = arguments.length - 1;
    try {
      Path output = Locations.resolve(arguments[last], getConf());
      if (create(getConf(), output, Arrays.copyOf(arguments, last)).waitForCompletion(true)) {
        return 0;
      }
      System.err.println(
          "The job failed. Its tasks' logs name the cause, as does `skytile info --stats`.");
    } catch (IOException failure) {
      System.err.println(failure.getMessage());
    }
    return 1;
  }
}
