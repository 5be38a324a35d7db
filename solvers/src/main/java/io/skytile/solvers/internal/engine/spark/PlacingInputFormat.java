package io.skytile.solvers.internal.engine.spark;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Slot;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.FileSplit;

/**
 * Gives partitions their preferred hosts, for which Spark's Java API has no other way. It yields no
 * record: a task opens its files itself, since it learns only as it goes which windows it needs.
 */
public final class PlacingInputFormat extends InputFormat<Void, Void> {
  private static final String KEY = "skytile.internal.places";

  /** Places stay in the driver: the configuration, which goes to every task, carries only a key. */
  private static final Map<String, List<InputSplit>> WAITING = new ConcurrentHashMap<>();

  /** A configuration for which the next call of {@link #getSplits} gives a split for each task. */
  static Configuration serving(List<List<String>> locations) {
    String key = UUID.randomUUID().toString();
    WAITING.put(key, locations.stream().<InputSplit>map(PlacingInputFormat::place).toList());
    Configuration conf = new Configuration(false);
    conf.set(KEY, key);
    return conf;
  }

  /** In Spark's notation for an executor, an underscore ends the host. */
  static List<String> locations(Placed<?> task) {
    Slot slot = task.slot();
    return slot == null
        ? task.footprint().hosts()
        : List.of("executor_" + slot.host().replace('_', '-') + "_" + slot.executor());
  }

  @Override
  public List<InputSplit> getSplits(JobContext context) {
    return Objects.requireNonNull(
        WAITING.remove(context.getConfiguration().get(KEY, "")), "The places were served already");
  }

  @Override
  public RecordReader<Void, Void> createRecordReader(InputSplit split, TaskAttemptContext context) {
    return new NoRecords();
  }

  /** It has a length, since Spark can be set to drop empty splits. */
  private static InputSplit place(List<String> locations) {
    return new FileSplit(new Path("/"), 0, 1, locations.toArray(String[]::new));
  }

  private static final class NoRecords extends RecordReader<Void, Void> {
    @Override
    public void initialize(InputSplit split, TaskAttemptContext context) {}

    @Override
    public boolean nextKeyValue() {
      return false;
    }

    @Override
    public Void getCurrentKey() {
      throw new NoSuchElementException();
    }

    @Override
    public Void getCurrentValue() {
      throw new NoSuchElementException();
    }

    @Override
    public float getProgress() {
      return 1;
    }

    @Override
    public void close() {}
  }
}
