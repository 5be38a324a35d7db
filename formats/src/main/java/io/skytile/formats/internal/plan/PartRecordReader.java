package io.skytile.formats.internal.plan;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.jspecify.annotations.Nullable;

/** Steps through a split's parts, with one file open at a time. */
public final class PartRecordReader extends RecordReader<Part, PartReader> {
  private final List<Part> parts;
  private final Configuration conf;
  private int next;
  private @Nullable PartReader current;

  public PartRecordReader(InputSplit split, TaskAttemptContext context) {
    this.parts = ((ImageSplit) split).parts();
    this.conf = context.getConfiguration();
  }

  @Override
  public void initialize(InputSplit split, TaskAttemptContext context) {}

  @Override
  public boolean nextKeyValue() throws IOException {
    close();
    if (next == parts.size()) {
      return false;
    }
    current = new PartReader(parts.get(next++), conf);
    return true;
  }

  @Override
  public Part getCurrentKey() {
    return getCurrentValue().part();
  }

  @Override
  public PartReader getCurrentValue() {
    return Objects.requireNonNull(current, "Call nextKeyValue first");
  }

  @Override
  public float getProgress() {
    return parts.isEmpty() ? 1 : (current == null ? next : next - 1f) / parts.size();
  }

  @Override
  public void close() throws IOException {
    if (current != null) {
      current.close();
      current = null;
    }
  }
}
