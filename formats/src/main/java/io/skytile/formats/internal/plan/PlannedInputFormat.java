package io.skytile.formats.internal.plan;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/**
 * The solvers' InputFormat. It serves splits that were planned beforehand, because containers are
 * requested from the plan before Spark starts, and it yields open files, because a solver decides
 * as it goes which windows to read.
 */
public final class PlannedInputFormat extends InputFormat<Part, PartReader> {
  private static final String PLAN_KEY = "skytile.internal.plan";

  /** Splits stay in the driver: the configuration, which goes to every task, carries only a key. */
  private static final Map<String, List<ImageSplit>> PLANS = new ConcurrentHashMap<>();

  /** A copy of {@code conf} for which the next call of {@link #getSplits} gives these splits. */
  public static Configuration serving(List<ImageSplit> splits, Configuration conf) {
    String key = UUID.randomUUID().toString();
    PLANS.put(key, splits);
    Configuration copy = new Configuration(conf);
    copy.set(PLAN_KEY, key);
    return copy;
  }

  @Override
  public List<InputSplit> getSplits(JobContext context) {
    List<ImageSplit> splits = PLANS.remove(context.getConfiguration().get(PLAN_KEY, ""));
    return List.copyOf(Objects.requireNonNull(splits, "The plan was served already"));
  }

  @Override
  public RecordReader<Part, PartReader> createRecordReader(
      InputSplit split, TaskAttemptContext context) {
    return new PartRecordReader(split, context);
  }
}
