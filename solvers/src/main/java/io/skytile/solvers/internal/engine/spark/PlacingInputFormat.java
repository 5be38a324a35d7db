package io.skytile.solvers.internal.engine.spark;

import io.skytile.solvers.internal.engine.Placed;
import io.skytile.solvers.internal.engine.Slot;
import java.io.DataInput;
import java.io.DataOutput;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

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
    WAITING.put(key, locations.stream().<InputSplit>map(Place::new).toList());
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

  /** Only the driver needs the locations, so none is written. */
  public static final class Place extends InputSplit implements Writable {
    private final List<String> locations;

    /** For Hadoop. */
    public Place() {
      this(List.of());
    }

    Place(List<String> locations) {
      this.locations = locations;
    }

    /** Spark can be set to drop splits of no length. */
    @Override
    public long getLength() {
      return 1;
    }

    @Override
    public String[] getLocations() {
      return locations.toArray(String[]::new);
    }

    @Override
    public void write(DataOutput out) {}

    @Override
    public void readFields(DataInput in) {}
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
